// The microphone stays open between takes, so that a take can begin before its key is pressed.

const UNTOUCHED = {
  echoCancellation: false,
  noiseSuppression: false,
  autoGainControl: false,
  voiceIsolation: false,
};
const CHUNK = 1024; // samples
const REMEMBERED = 10; // seconds, in memory only, to tell the room's level

export async function listMicrophones() {
  const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
  return devices.filter((device) => device.kind === "audioinput" && device.deviceId);
}

export class Microphone {
  recent = []; // chunks, each with its samples, its times and its level in dB
  filling = new Float32Array(CHUNK);
  count = 0; // samples so far
  onchunk = () => {};
  onlost = () => {};

  static async open(device) {
    const ask = (choice) =>
      navigator.mediaDevices.getUserMedia({
        audio: { ...UNTOUCHED, channelCount: 1, sampleSize: 24, ...choice },
      });
    // The chosen one may be unplugged. If another stands in, the page says that it has changed.
    const stream = await (device
      ? ask({ deviceId: { exact: device } }).catch((error) =>
          error.name === "NotAllowedError" ? Promise.reject(error) : ask(),
        )
      : ask());
    const microphone = new Microphone();
    microphone.track = stream.getAudioTracks()[0];
    try {
      await microphone.connect(stream);
    } catch (error) {
      microphone.close();
      throw error;
    }
    return microphone;
  }

  async connect(stream) {
    const settings = this.track.getSettings();
    this.rate = settings.sampleRate;
    this.isProcessed = Object.keys(UNTOUCHED).some((name) => settings[name]);
    // "Default" is another name for one of the others.
    const same = (await listMicrophones()).findLast((one) => one.groupId === settings.groupId);
    this.name = (same?.label ?? this.track.label).slice(0, 200);
    this.track.onended = () => this.onlost();
    if (window.MediaStreamTrackProcessor) this.readTrack();
    else await this.readThroughWebAudio(stream);
  }

  // The device's own samples, which wait in a queue while the computer is busy.
  async readTrack() {
    const { readable } = new MediaStreamTrackProcessor({ track: this.track, maxBufferSize: 2000 });
    for await (const data of readable) {
      const channels = Array.from({ length: data.numberOfChannels }, (_, planeIndex) => {
        const channel = new Float32Array(data.numberOfFrames);
        data.copyTo(channel, { planeIndex, format: "f32-planar" });
        return channel;
      });
      if (!this.count) this.rate = data.sampleRate;
      if (data.sampleRate === this.rate) this.receive(channels);
      else this.onlost();
      data.close();
    }
  }

  // Web Audio runs on the loudspeaker's clock, and so may drop samples.
  async readThroughWebAudio(stream) {
    this.context = new AudioContext({ sampleRate: this.rate, latencyHint: "playback" });
    this.rate = this.context.sampleRate;
    await this.context.audioWorklet.addModule("/static/capture.js");
    const node = new AudioWorkletNode(this.context, "capture");
    node.port.onmessage = ({ data }) => this.receive(data);
    this.source = this.context.createMediaStreamSource(stream);
    this.source.connect(node).connect(this.context.destination); // which hears silence
  }

  receive(channels) {
    for (let at = 0; at < channels[0].length; at++) {
      const sum = channels.reduce((total, channel) => total + channel[at], 0);
      this.filling[this.count++ % CHUNK] = sum / channels.length;
      if (this.count % CHUNK === 0) this.addChunk(this.filling.slice());
    }
  }

  addChunk(samples) {
    const mean = samples.reduce((sum, sample) => sum + sample) / CHUNK;
    const power = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / CHUNK;
    const [start, end] = [(this.count - CHUNK) / this.rate, this.count / this.rate];
    const lag = performance.now() / 1000 - end;
    const chunk = { samples, start, end, lag, level: 10 * Math.log10(power + 1e-12) };
    this.recent.push(chunk);
    while (this.recent[0].end < end - REMEMBERED) this.recent.shift();
    this.onchunk(chunk);
  }

  // Seconds into the sound: now, or when an event happened. The promptest chunk sets the clock.
  time(event) {
    const lags = this.recent.slice(-50).map(({ lag }) => lag);
    return lags.length ? (event?.timeStamp ?? performance.now()) / 1000 - Math.min(...lags) : 0;
  }

  close() {
    this.onchunk = this.onlost = () => {};
    this.track.stop();
    this.context?.close();
  }
}
