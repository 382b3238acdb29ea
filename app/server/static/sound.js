// A sound from the server, and the one player that all sounds share.

const WAV_HEADER = 44;
const FADE = 0.004; // seconds; a stretch cut out of a recording would click without it

export function readSound({ wav, pitch, pitch_step: pitchStep }) {
  const text = atob(wav);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const rate = new DataView(bytes.buffer).getUint32(24, true);
  const samples = new Int16Array(bytes.buffer, WAV_HEADER);
  return { bytes, rate, samples, seconds: samples.length / rate, pitch, pitchStep };
}

let context = null;
let playing = null;

// Browsers only let audio start during a click or a key press, not after a request.
export function wake() {
  context ??= new AudioContext();
  context.resume();
}

export function stop() {
  if (!playing) return;
  const { node, onTime } = playing;
  playing = null;
  node.stop();
  onTime(null);
}

// `onTime` is told the place in seconds as it plays, and null at the end.
export function play(sound, from, to, onTime) {
  stop();
  wake();
  const [first, last] = [from, to].map((time) => Math.round(Math.max(time, 0) * sound.rate));
  const samples = sound.samples.subarray(first, last);
  if (!samples.length) return;
  const buffer = context.createBuffer(1, samples.length, sound.rate);
  const channel = buffer.getChannelData(0);
  const fade = FADE * sound.rate;
  samples.forEach((sample, i) => {
    channel[i] = (sample / 32768) * Math.min(1, i / fade, (samples.length - i) / fade);
  });
  const node = new AudioBufferSourceNode(context, { buffer });
  const mine = (playing = { node, onTime });
  const started = context.currentTime;
  node.connect(context.destination);
  node.onended = () => playing === mine && stop();
  node.start();
  (function follow() {
    if (playing !== mine) return;
    onTime(first / sound.rate + context.currentTime - started);
    requestAnimationFrame(follow);
  })();
}
