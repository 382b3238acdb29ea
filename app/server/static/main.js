import { call, hasKey, setKey } from "./api.js";
import { play, readSound, stop, wake } from "./sound.js";
import { Track } from "./track.js";

const LANGUAGES = {
  en: ["English", "Please call me again tomorrow morning."],
  ko: ["Korean", "내일 아침에 다시 전화 주세요."],
  zh: ["Mandarin", "请明天早上再给我打电话。"],
  ja: ["Japanese", "明日の朝、もう一度お電話ください。"],
};
const SPEECH_ZOOM = 320; // pixels a second, at least
const SOURCE_ZOOM = 140;
const CONTEXT = 0.6; // seconds on either side of a unit

const $ = (id) => document.getElementById(id);

let voices = [];
let speech = null; // { voice, track }
let source = null; // { unit, track, start, end }
let latest = 0; // an answer to any earlier request is dropped

function reporting(action) {
  return async (event) => {
    if (event?.type === "submit") event.preventDefault();
    $("error").hidden = true;
    try {
      await action();
    } catch (error) {
      const isLocked = error.status === 401;
      $("unlock").hidden = !isLocked;
      if (isLocked) $("key").focus();
      $("error").textContent = isLocked ? "That is not this server's key." : error.message;
      $("error").hidden = isLocked && !hasKey();
    }
  };
}

async function listVoices() {
  ({ voices } = await call("v1/audio/voices"));
  const label = (voice) => `${voice.name} · ${LANGUAGES[voice.language]?.[0] ?? voice.language}`;
  $("voice").replaceChildren(...voices.map((voice) => new Option(label(voice), voice.id)));
  $("unlock").hidden = true;
  $("speak").disabled = false;
  suggestText();
  $("text").focus();
}

function suggestText() {
  const { language } = voices[$("voice").selectedIndex];
  const examples = Object.values(LANGUAGES).map(([, example]) => example);
  if (["", ...examples].includes($("text").value)) $("text").value = LANGUAGES[language]?.[1] ?? "";
  $("text").lang = language;
}

function showSettings() {
  const pitch = $("pitch").valueAsNumber;
  $("speed-value").textContent = `${$("speed").valueAsNumber.toFixed(2)}×`;
  $("pitch-value").textContent = `${pitch > 0 ? "+" : ""}${pitch} st`;
}

async function speak() {
  const [request, voice] = [++latest, voices[$("voice").selectedIndex]];
  if (!voice) return listVoices();
  wake();
  $("speak").ariaBusy = "true";
  const answer = await call("page/explain", {
    input: $("text").value,
    voice: voice.id,
    speed: $("speed").valueAsNumber,
    pitch: $("pitch").valueAsNumber,
  }).finally(() => ($("speak").ariaBusy = "false"));
  if (request !== latest) return;
  stop();
  showSpeech(answer, voice);
  playSpeech();
}

function showSpeech(answer, voice) {
  const { units, joins, words, warnings } = answer;
  const items = warnings.map((textContent) =>
    Object.assign(document.createElement("li"), { textContent }),
  );
  $("warnings").replaceChildren(...items);
  $("warnings").hidden = !warnings.length;
  $("source").hidden = true;
  $("speech").hidden = false;

  const sound = readSound(answer);
  const track = new Track($("speech-view"), sound, SPEECH_ZOOM);
  speech = { voice, track };
  for (const { start, end, text } of words) {
    track.place("span", "word", start, end, text).lang = voice.language;
  }
  units.forEach((unit, number) => {
    const button = track.place("button", "unit", unit.start, unit.end, unit.phones);
    const join = joins.find(({ time }) => Math.abs(time - unit.start) < 1e-4);
    const seam = join ? `, joined at a distance of ${join.distance.toFixed(1)} dB` : "";
    button.title = button.ariaLabel = `${unit.phones}, from ${unit.recording}${seam}`;
    button.ariaPressed = "false";
    button.tabIndex = number ? -1 : 0;
    button.onclick = reporting(() => showSource(unit, button));
  });
  for (const { time, distance } of joins) {
    track.place("div", distance > answer.rough_join ? "join rough" : "join", time, time);
  }
  track.draw();

  const recordings = new Set(units.map((unit) => unit.recording)).size;
  $("summary").textContent = [
    `${sound.seconds.toFixed(1)} s`,
    `${counted(units.length, "unit")} from ${counted(recordings, "recording")}`,
    counted(joins.length, "join"),
    `snapshot ${answer.snapshot}`,
  ].join(" · ");
  URL.revokeObjectURL($("download").href);
  $("download").href = URL.createObjectURL(new Blob([sound.bytes], { type: "audio/wav" }));
}

function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function playSpeech() {
  const { track } = speech;
  play(track.sound, 0, track.sound.seconds, (seconds) => {
    track.showTime(seconds);
    const label = seconds === null ? "Play" : "Stop";
    if ($("play").textContent !== label) $("play").textContent = label;
  });
}

const unitButtons = () => [...$("speech-view").querySelectorAll(".unit")];

// The units are one stop for Tab, and the arrow keys move among them.
function focusUnit(button) {
  for (const other of unitButtons()) other.tabIndex = other === button ? 0 : -1;
  button.focus();
}

function moveAmongUnits(event) {
  const buttons = unitButtons();
  const at = buttons.indexOf(event.target);
  const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: buttons.length - 1 }[event.key];
  if (at < 0 || to === undefined) return;
  event.preventDefault();
  focusUnit(buttons[to] ?? event.target);
}

async function showSource(unit, button) {
  const [request, { voice }] = [++latest, speech];
  stop();
  wake();
  focusUnit(button);
  for (const other of unitButtons()) other.ariaPressed = String(other === button);
  const { recording_start: start, recording_end: end } = unit;
  const query = new URLSearchParams({ voice: voice.id, id: unit.recording, at: (start + end) / 2 });
  const answer = await call(`page/recording?${query}`);
  if (request !== latest) return;

  $("source").hidden = false;
  $("recording").textContent = unit.recording;
  $("place").textContent = `${unit.phones} · ${start.toFixed(3)} to ${end.toFixed(3)} s`;
  $("transcript").textContent = answer.text;
  $("transcript").lang = voice.language;
  $("ban").textContent = unit.ban;
  $("copy").textContent = "Copy";
  const track = new Track($("source-view"), readSound(answer), SOURCE_ZOOM);
  // Of a long recording, the track has only the unit's utterance.
  source = { unit, track, start: start - answer.offset, end: end - answer.offset };
  track.place("div", "stretch", source.start, source.end);
  track.draw();
  track.centre(source.start);
  $("source").scrollIntoView({ block: "nearest" });
  playSource(CONTEXT);
}

function playSource(margin) {
  const { track, start, end } = source;
  const last = Math.min(end + margin, track.sound.seconds);
  play(track.sound, start - margin, last, (seconds) => track.showTime(seconds));
}

async function copyCommand() {
  getSelection().selectAllChildren($("ban"));
  // There is no clipboard object on a plain-HTTP page from another machine.
  if (navigator.clipboard) await navigator.clipboard.writeText($("ban").textContent);
  else document.execCommand("copy");
  $("copy").textContent = "Copied";
}

$("unlock").onsubmit = reporting(() => {
  setKey($("key").value.trim());
  return listVoices();
});
$("ask").onsubmit = reporting(speak);
$("ask").onkeydown = (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  $("ask").requestSubmit();
};
$("voice").onchange = suggestText;
$("speed").oninput = $("pitch").oninput = showSettings;
$("play").onclick = () => (speech.track.playhead.hidden ? playSpeech() : stop());
$("speech-view").onkeydown = moveAmongUnits;
$("play-unit").onclick = () => playSource(0);
$("play-context").onclick = () => playSource(CONTEXT);
$("play-recording").onclick = () => playSource(Infinity);
$("copy").onclick = reporting(copyCommand);
document.addEventListener("keydown", (event) => event.key === "Escape" && stop());

showSettings();
reporting(listVoices)();
