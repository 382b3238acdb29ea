// A sound drawn along time: its waveform and pitch, and whatever is placed on them.
// Text only ever reaches the page through textContent.

const SVG = "http://www.w3.org/2000/svg";
const HEIGHT = 1000;
const MOST_COLUMNS = 40000;

export class Track {
  constructor(view, sound, pixelsPerSecond) {
    this.view = view;
    this.sound = sound;
    this.element = document.createElement("div");
    this.element.className = "track";
    this.element.style.minWidth = `${Math.round(sound.seconds * pixelsPerSecond)}px`;
    view.replaceChildren(this.element);
    view.scrollLeft = 0;
  }

  place(tag, className, start, end, text = "") {
    const element = document.createElement(tag);
    element.className = className;
    element.textContent = text;
    element.style.left = this.#share(start);
    element.style.width = this.#share(end - start);
    this.element.append(element);
    return element;
  }

  // Draws over what has been placed so far.
  draw() {
    const columns = Math.min(this.element.clientWidth, MOST_COLUMNS);
    const svg = shape("svg", { viewBox: `0 0 ${columns} ${HEIGHT}`, preserveAspectRatio: "none" });
    svg.setAttribute("aria-hidden", "true");
    this.element.append(svg);
    svg.append(shape("path", { class: "wave", d: outline(this.sound.samples, columns) }));
    this.#drawPitch(svg, columns);
    this.playhead = this.place("div", "playhead", 0, 0);
    this.playhead.hidden = true;
  }

  showTime(seconds) {
    this.playhead.hidden = seconds === null;
    if (seconds === null) return;
    this.playhead.style.left = this.#share(seconds);
    const x = this.playhead.offsetLeft - this.view.scrollLeft;
    if (x < 0 || x > this.view.clientWidth - 20) this.view.scrollLeft += x - 40;
  }

  centre(seconds) {
    const x = (seconds / this.sound.seconds) * this.element.clientWidth;
    this.view.scrollLeft = x - this.view.clientWidth / 2;
  }

  #share(seconds) {
    return `${(100 * seconds) / this.sound.seconds}%`;
  }

  #drawPitch(svg, columns) {
    const { pitch, pitchStep, seconds } = this.sound;
    const voiced = pitch.filter(Boolean).sort((a, b) => a - b);
    if (!voiced.length) return;
    const [low, high] = [0.02, 0.98].map((share) => voiced[Math.floor(share * voiced.length)]);
    const [bottom, top] = [low / 1.25, high * 1.25];
    const y = (hertz) => Math.round((HEIGHT * Math.log(top / hertz)) / Math.log(top / bottom));
    const steps = pitch.map((hertz, i) => {
      if (!hertz) return "";
      const isUnbroken = Math.abs(Math.log2(hertz / pitch[i - 1])) < 0.3;
      const x = ((i * pitchStep * columns) / seconds).toFixed(1);
      return `${isUnbroken ? "L" : "M"}${x} ${y(hertz)}`;
    });
    svg.append(shape("path", { class: "pitch", d: steps.join("") }));
    const [box, frame] = [svg, this.element].map((element) => element.getBoundingClientRect());
    for (const hertz of new Set([low, high].map((value) => 10 * Math.round(value / 10)))) {
      svg.append(shape("path", { class: "grid", d: `M0 ${y(hertz)}H${columns}` }));
      const label = this.place("div", "hertz", 0, seconds);
      label.appendChild(document.createElement("span")).textContent = `${hertz} Hz`;
      label.style.top = `${box.top - frame.top + (box.height * y(hertz)) / HEIGHT - 8}px`;
    }
  }
}

function shape(tag, attributes) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// The highest sample of each column from left to right, then the lowest on the way back.
function outline(samples, columns) {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 8000);
  const y = (sample) => Math.round((HEIGHT / 2) * (1 - sample / peak));
  const [upper, lower] = [[], []];
  for (let x = 0; x < columns; x++) {
    const [first, last] = [x, x + 1].map((edge) => Math.floor((edge * samples.length) / columns));
    let [least, most] = [0, 0];
    for (let i = first; i < last; i++) {
      least = Math.min(least, samples[i]);
      most = Math.max(most, samples[i]);
    }
    upper.push(`${x} ${y(most) - 3}`);
    lower.push(`${x} ${y(least) + 3}`);
  }
  return `M${upper.join("L")}L${lower.reverse().join("L")}Z`;
}
