// Recording, hearing, redoing and going on.

import { Microphone } from "./microphone.js";
import * as outbox from "./outbox.js";
import { $, announce, call, guarded, request, setting, showProblem, studio, t } from "./page.js";
import * as sound from "./sound.js";
import { Take } from "./take.js";
import * as view from "./view.js";

const CHECKPOINT = 0.5; // seconds between the copies of a take that is still being recorded
const RETRY = 2000; // ms
const BREATH = 1500; // ms between two takes, hands free
const MICROPHONE_ERRORS = { NotAllowedError: "refused", NotFoundError: "noMicrophone" };

// `phase` is idle, opening, recording or saving. `take` is the one of `sentence` that is shown.
export const now = { phase: "idle", state: null, sentence: null, take: null, microphone: null };
export const changes = new EventTarget();

const tabs = new BroadcastChannel("studio");
let recording, release, goingOn;
let keys = [];

function update(changed) {
  clearTimeout(goingOn);
  Object.assign(now, changed);
  view.showStage(now);
  if (changed.state) view.showProgress(now.state);
  if ("sentence" in changed) view.showTakes(now.sentence, takeActions);
  changes.dispatchEvent(new Event("change"));
}

const tell = (...first) => announce(...first, ...view.remarks(now).map(([, words]) => words));
const fetchSound = async (take) => sound.decode(await (await request(`takes/${take.id}`)).arrayBuffer());

export function show(sentence, state = now.state, id = undefined) {
  const takes = sentence?.takes ?? [];
  const take = takes.find((one) => (id ? one.id === id : one.used)) ?? takes.at(-1);
  const isNew = sentence && sentence.text !== now.sentence?.text;
  sound.stopPlaying();
  sound.drawLevels([]);
  update({ phase: "idle", state, sentence, take });
  if (isNew && now.microphone && !take && !now.warning) announce(view.inOwnLanguage(sentence.text));
  else tell(...(isNew ? [view.inOwnLanguage(sentence.text)] : []));
  if (take) fetchSound(take).then((buffer) => now.take === take && sound.drawSound(buffer), () => {});
}

// For an answer that came while the speaker may have begun a take.
export function showNext(state) {
  if (now.phase === "idle") show(state.next, state);
}

export async function turnOn() {
  turnOff();
  update({ phase: "opening" });
  try {
    const microphone = await Microphone.open(setting("device"));
    microphone.onchunk = hear;
    microphone.onlost = () => turnOff(t("unplugged"));
    tabs.postMessage("microphone");
    keys = [];
    const last = now.state.microphone;
    const isOther = last && (last.name !== microphone.name || last.rate !== microphone.rate);
    const key = isOther ? "otherMicrophone" : microphone.isProcessed && "processed";
    update({ phase: "idle", microphone, warning: key && { key, ...last } });
    tell();
  } catch (error) {
    update({ phase: "idle" });
    showProblem(t(MICROPHONE_ERRORS[error.name] ?? "microphoneFailed"));
  }
}

function turnOff(reason) {
  if (!now.microphone) return;
  now.microphone.close();
  if (recording) finish(reason);
  update({ microphone: null });
  if (reason) showProblem(reason);
}

export function noteKey(event) {
  if (now.microphone && !event.repeat) keys = [...keys.slice(-50), now.microphone.time(event)];
}

async function record(event) {
  if (!now.microphone) return turnOn();
  const { microphone, sentence } = now;
  sound.stopPlaying();
  const quietSince = microphone.time() - sound.secondsOfSilence() + 0.2;
  const about = { corpus: studio.corpus, text: sentence.text };
  recording = new Take(microphone, about, sentence.seconds, microphone.time(event), quietSince);
  recording.saved = recording.started;
  release = outbox.claim(recording.token);
  announce();
  update({ phase: "recording", take: null, warning: null });
}

function hear(chunk) {
  if (!now.take) sound.drawLevels(now.microphone.recent.map(({ level }) => level));
  if (!recording) return;
  if (recording.add(chunk, $("auto-stop").checked || $("hands-free").checked)) finish();
  else if (chunk.end > recording.saved + CHECKPOINT) {
    recording.saved = chunk.end;
    outbox.keep(recording.parcel(keys));
  }
}

function stop(event) {
  const take = recording;
  take.stopped ??= now.microphone.time(event);
  setTimeout(() => recording === take && finish(), 2000); // should the microphone have stalled
}

async function finish(problem = "") {
  const [parcel, letGo] = [recording.parcel(keys), release];
  recording = null;
  update({ phase: parcel ? "saving" : "idle" });
  if (!parcel) return letGo(), turnOff(t("microphoneFailed"));
  await outbox.keep(parcel);
  const answer = await deliver(parcel);
  letGo();
  if (!answer) return update({ phase: "idle" });
  showProblem(problem);
  show(answer.sentence, answer.state, answer.take);
  if ($("hands-free").checked && now.take.used && now.microphone && answer.state.next) {
    goingOn = setTimeout(() => (show(answer.state.next), record()), BREATH);
  }
}

// Tries until the studio has it. One that it refuses outright stays in the outbox.
async function deliver(parcel) {
  for (;;) {
    try {
      return await outbox.send(parcel);
    } catch (error) {
      showProblem(`${error.message} ${t("takeIsSafe")}`);
      if (error.status === 400 || error.status === 413) return null;
      await new Promise((resolve) => setTimeout(resolve, RETRY));
    }
  }
}

export async function recover() {
  const parcels = await outbox.leftBehind(studio.corpus);
  if (now.phase !== "idle" || !parcels.length) return;
  update({ phase: "saving" });
  for (const parcel of parcels) {
    const answer = await deliver(parcel);
    if (answer) showProblem(""), show(answer.sentence, answer.state, answer.take);
    update({ phase: "saving" });
  }
  update({ phase: "idle" });
}

async function choose(route, take) {
  const answer = await call(route, { id: take.id });
  if (now.phase === "idle") show(answer.sentence, answer.state, answer.take);
  $("primary").focus();
}

export async function open(text) {
  const sentence = await call("sentence", { text });
  if (now.phase === "idle") show(sentence);
}

async function play(take) {
  const buffer = await fetchSound(take);
  if (now.phase === "idle") sound.play(buffer);
}

const takeActions = {
  hear: guarded(play),
  use: guarded((take) => choose("use", take)),
  setAside: guarded((take) => choose("set-aside", take)),
};

export const actions = {
  turnOn,
  record,
  stop,
  redo: record,
  wait: () => {},
  build: () => $("build").click(),
  hear: () => play(now.take),
  keep: () => choose("use", now.take),
  next: async () => showNext(await call("state")),
  skip: async () => showNext(await call("skip", { text: now.sentence.text })),
  remove: async () => showNext(await call("remove", { text: now.sentence.text })),
  async previous() {
    const texts = (await call("history")).sentences.map(({ text }) => text);
    const place = texts.indexOf(now.sentence?.text);
    if (texts.length && place !== 0) await open(texts.at(place < 0 ? -1 : place - 1));
  },
};

export const pauseHandsFree = () => clearTimeout(goingOn);

tabs.onmessage = () => turnOff(t("otherTab"));
addEventListener("beforeunload", (event) => outbox.isHolding() && event.preventDefault());
