// Starting the page, its keys, and the panels below the stage.

import { listMicrophones } from "./microphone.js";
import { $, call, element, guarded, pageLanguage, setting, showProblem, studio, t } from "./page.js";
import * as stage from "./stage.js";
import { inOwnLanguage, mainAction } from "./view.js";
import { watchBuild } from "./voice.js";

const TREMOR = 400; // ms within which a second press is not meant
const SHORTCUTS = {
  h: "hear", r: "redo", k: "keep", n: "skip", ArrowRight: "skip", p: "previous", ArrowLeft: "previous",
};

const { now } = stage;
let lastPress = { name: "", time: -Infinity };

const act = guarded(async (name, event) => {
  if (name === lastPress.name && event.timeStamp - lastPress.time < TREMOR) return;
  lastPress = { name, time: event.timeStamp };
  if (name !== "primary" && now.phase !== "idle") return;
  if (now.phase === "idle") showProblem("");
  $("primary").focus({ preventScroll: true });
  await stage.actions[name === "primary" ? mainAction(now) : name](event);
});

function shortcut(event) {
  if (event.key === " ") return event.target.matches("body, #primary") ? "primary" : null;
  if (event.key === "Enter") return event.target.matches("#primary") ? "primary" : null;
  if (event.key === "Escape") return now.phase === "recording" ? "primary" : null;
  // With a Korean or Japanese keyboard the letter is known only by its place.
  const letter = /^[a-z]$/i.test(event.key) ? event.key : event.code.replace(/^Key/, "");
  const name = SHORTCUTS[event.key] ?? SHORTCUTS[letter.toLowerCase()];
  if (name === "skip" && mainAction(now) === "next") return "next";
  if (name === "redo" && now.sentence) return name;
  return name && !$(name).hidden ? name : null;
}

for (const type of ["keydown", "keyup", "pointerdown", "pointerup"]) {
  addEventListener(type, stage.noteKey, { capture: true });
}
for (const type of ["keydown", "pointerdown"]) addEventListener(type, stage.pauseHandsFree);

// A take starts as the key goes down, since a weak hand may be slow to let it up.
addEventListener("keydown", (event) => {
  if (!now.state || event.ctrlKey || event.metaKey || event.altKey) return;
  const name = event.target.matches("body, #stage *") && shortcut(event);
  if (!name) return;
  event.preventDefault();
  if (!event.repeat) act(name, event);
});
$("primary").onkeyup = (event) => event.key === " " && event.preventDefault();
for (const name of ["primary", "previous", "hear", "redo", "keep", "skip", "remove"]) {
  $(name).onclick = (event) => act(name, event);
}

$("own-form").onsubmit = async (event) => {
  event.preventDefault();
  try {
    const answer = await call("own", { source: event.submitter.value, text: $("own-text").value });
    const refusals = answer.refused.map(({ text, reason, part }) =>
      element("li", {}, element("q", {}, text.slice(0, 200)), " ", t(`unfit_${reason}`, { part: part || text })),
    );
    const summary = t(answer.left_out ? "addedSome" : "added", answer);
    $("own-result").replaceChildren(element("p", {}, summary), element("ul", {}, ...refusals));
    // What was refused stays, to be put right.
    if (answer.left_out === refusals.length) {
      $("own-text").value = answer.refused.map(({ text }) => text).join("\n");
    }
    if (answer.added) stage.showNext(answer.state);
    if (!answer.left_out) $("primary").focus();
  } catch (error) {
    $("own-result").replaceChildren(element("p", {}, error.message));
  }
};

const showHistory = guarded(async () => {
  if (!$("history").open || now.phase !== "idle") return;
  const rows = (await call("history")).sentences.reverse().map(({ text, used }) => {
    const onclick = guarded(() => ($("primary").focus(), stage.open(text)));
    const note = used ? [] : [element("small", {}, t("notInUse"))];
    return element("li", {}, element("button", { onclick }, inOwnLanguage(text), ...note));
  });
  $("history-list").replaceChildren(...rows);
});
$("history").ontoggle = showHistory;
stage.changes.addEventListener("change", showHistory);

async function showMicrophones() {
  const current = now.microphone?.track.getSettings().deviceId ?? setting("device");
  const options = (await listMicrophones()).map(
    ({ label, deviceId }) => new Option(label, deviceId, false, deviceId === current),
  );
  $("device").replaceChildren(...options);
  $("device").parentElement.hidden = !options.length;
}
$("settings").ontoggle = showMicrophones;
navigator.mediaDevices?.addEventListener("devicechange", showMicrophones);
$("device").onchange = () => {
  setting("device", $("device").value);
  if (now.phase === "idle") stage.turnOn();
};
for (const box of [$("auto-stop"), $("hands-free")]) {
  box.checked = setting(box.id) ?? box.checked;
  box.onchange = () => setting(box.id, box.checked);
}
$("page-language").value = pageLanguage;
$("page-language").onchange = () => (setting("language", $("page-language").value), location.reload());

const start = guarded(async (asking) => {
  const state = await asking;
  Object.assign(studio, { corpus: state.corpus, language: state.language });
  $("languages").hidden = Boolean(state.language);
  $("studio").hidden = !state.language;
  if (!state.language) return $("languages").querySelector(`[value=${pageLanguage}]`).focus();
  $("own-text").lang = $("say-text").lang = state.language;
  stage.show(state.next, state);
  $("primary").focus({ preventScroll: true });
  await stage.recover();
  await watchBuild();
});
for (const button of $("languages").querySelectorAll("button")) {
  button.onclick = () => start(call("language", { language: button.value }));
}

document.documentElement.lang = pageLanguage;
for (const node of document.querySelectorAll("[data-words]")) node.textContent = t(node.dataset.words);
start(call("state"));
