// One take while it is being recorded. The studio trims it, and needs to know when keys moved.

const LEAD = 1; // seconds before the key, for a speaker who starts early
const TAIL = 0.35; // and after it, for the sound that is still on its way
const LONGEST = 45;
// Seconds of quiet that end a take: after most of the sentence, after some, and after none of it.
const PATIENCE = { most: 1.5, some: 4, none: 15 };

export class Take {
  stopped = null;
  isWhole = false;

  // `quietSince` keeps out what the page itself last played.
  constructor(microphone, about, expectedSeconds, started, quietSince) {
    this.about = { ...about, microphone: microphone.name, rate: microphone.rate };
    this.token = crypto.randomUUID();
    this.expected = expectedSeconds;
    this.started = started;
    const from = Math.max(started - LEAD, Math.min(quietSince, started));
    this.chunks = microphone.recent.filter((chunk) => chunk.end > from);
    this.before = microphone.recent.map((chunk) => chunk.level);
  }

  // Adds a chunk, and tells whether the take is over.
  add(chunk, stopsByItself) {
    this.chunks.push(chunk);
    if (this.stopped !== null) return chunk.end > this.stopped + TAIL;
    this.isWhole = stopsByItself && this.hasFallenQuiet(chunk);
    return this.isWhole || chunk.end > this.started + LONGEST;
  }

  hasFallenQuiet(latest) {
    const own = this.chunks.filter((chunk) => chunk.end > this.started);
    const sorted = (levels) => levels.sort((a, b) => a - b);
    const levels = sorted(own.map((chunk) => chunk.level));
    // A microphone gives zeros as it starts, which are not the room.
    const heard = sorted([...this.before, ...levels].filter((level) => level > -110));
    const room = heard[Math.floor(heard.length / 20)] ?? 0;
    const threshold = Math.max(room + 12, (levels.at(-6) ?? 0) - 30); // a click is too brief to count
    const speech = own.filter((chunk) => chunk.level > threshold);
    const spoken = speech.length * (latest.end - latest.start);
    const amount = spoken < 0.2 ? "none" : spoken < 0.6 * this.expected ? "some" : "most";
    return latest.end - (speech.at(-1)?.end ?? this.started) > PATIENCE[amount];
  }

  // All of it so far, for the outbox. Null before any sound has come.
  parcel(keys) {
    if (!this.chunks.length) return null;
    const zero = this.chunks[0].start;
    const samples = new Float32Array(this.chunks.length * this.chunks[0].samples.length);
    this.chunks.forEach((chunk, at) => samples.set(chunk.samples, at * chunk.samples.length));
    // One that broke off may have done so between two words, unless it had been quiet a while.
    const stopped = this.stopped ?? this.chunks.at(-1).end - (this.isWhole ? 0 : LEAD);
    const header = {
      ...this.about,
      token: this.token,
      started: this.started - zero,
      stopped: stopped - zero,
      keys: keys.map((time) => time - zero).filter((time) => time > -1),
    };
    return { token: this.token, time: Date.now(), header, samples };
  }
}
