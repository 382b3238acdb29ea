// Playing sound, and drawing it.

import { $ } from "./page.js";

const BARS = 80;
const RANGE = 48; // dB that a bar spans

let context, playing;
let silentSince = -Infinity;

export function decode(bytes) {
  return new OfflineAudioContext(1, 1, 48000).decodeAudioData(bytes);
}

export function play(buffer) {
  stopPlaying();
  context ??= new AudioContext();
  const source = (playing = new AudioBufferSourceNode(context, { buffer }));
  source.onended = () => playing === source && stopPlaying();
  source.connect(context.destination);
  source.start();
}

export function stopPlaying() {
  if (!playing) return;
  playing.stop();
  playing = null;
  silentSince = performance.now();
}

export const secondsOfSilence = () => (playing ? 0 : (performance.now() - silentSince) / 1000);

// The latest of these levels, in dB from full scale.
export function drawLevels(levels) {
  const bars = Array.from({ length: BARS }, (_, bar) => {
    const share = 1 + ((levels.at(bar - BARS) ?? -Infinity) + 10) / RANGE;
    const half = 29 * Math.min(Math.max(share, 0), 1) ** 1.5;
    return `M${4 + 8 * bar} ${(32 - half).toFixed(1)}v${(2 * half).toFixed(1)}`;
  });
  $("wave").firstElementChild.setAttribute("d", bars.join(""));
}

export function drawSound(buffer) {
  const samples = buffer.getChannelData(0);
  const width = Math.floor(samples.length / BARS);
  const level = (_, bar) => {
    const part = samples.subarray(bar * width, (bar + 1) * width);
    return 10 * Math.log10(part.reduce((sum, sample) => sum + sample ** 2, 1e-12) / (width || 1));
  };
  drawLevels(Array.from({ length: BARS }, level));
}
