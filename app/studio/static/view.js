// Showing the stage and the progress. Nothing here changes what is recorded.

import { $, element, studio, t } from "./page.js";

const GOAL = 30; // minutes

export const inOwnLanguage = (text) => element("span", { lang: studio.language }, text);

// What the large button, and so the space bar, does now.
export function mainAction({ phase, sentence, take, microphone }) {
  if (phase === "recording") return "stop";
  if (phase !== "idle") return "wait";
  if (!sentence) return "build";
  if (take?.used) return "next";
  if (!microphone) return "turnOn";
  return take ? "redo" : "record";
}

// Each remark is its kind and its words.
export function remarks({ phase, sentence, take, microphone, warning }) {
  if (phase === "recording") return [["live", t("listening")]];
  if (phase !== "idle") return [["plain", t(phase)]];
  if (!sentence) return [["good", t("allDone")]];
  const found = (take?.findings ?? []).map((finding) => t(`found_${finding}`));
  if (take?.used && found.length) return [["good", t("kept")], ["plain", found[0]]];
  if (take?.used) return [["good", t("good")]];
  if (found.length) return found.slice(0, 2).map((words) => ["warning", words]);
  if (take) return [["plain", t("spare")]];
  if (microphone && warning) return [["warning", t(warning.key, warning)]];
  return [["plain", t(microphone ? "ready" : "advice")]];
}

export function showStage(now) {
  const { phase, sentence, take, microphone, state } = now;
  const action = mainAction(now);
  $("stage").dataset.phase = phase === "idle" && !microphone && !take ? "off" : phase;
  $("primary").dataset.action = action;
  $("action").textContent = t(`do_${action}`);
  // A screen reader would speak a new name, and the microphone would hear it.
  if (phase !== "recording") $("primary").ariaLabel = t(`do_${action}`);
  if (phase !== "recording") $("primary").ariaDisabled = action === "wait";

  const source = sentence?.source;
  $("caption").textContent = t(sentence ? `from_${source}` : "finished");
  if ($("sentence").textContent !== (sentence?.text ?? "")) {
    $("sentence").textContent = sentence?.text ?? "";
  }
  $("sentence").lang = studio.language;
  $("spoken").hidden = !sentence?.spoken;
  $("spoken").replaceChildren(t("sayAs"), " ", inOwnLanguage(sentence?.spoken ?? ""));
  const lines = remarks(now).map(([className, words]) => element("p", { className }, words));
  $("verdict").replaceChildren(...lines);

  const offered = {
    previous: state.has_takes,
    hear: take,
    redo: take?.used,
    keep: take && !take.used && !take.findings.includes("silent"),
    skip: sentence && !take?.used,
    remove: sentence && !take && source !== "prompts",
  };
  for (const [id, isOffered] of Object.entries(offered)) $(id).hidden = !isOffered;
}

export function showTakes(sentence, actions) {
  const takes = sentence?.takes ?? [];
  $("takes").hidden = !takes.length;
  $("take-count").textContent = t("takes", { count: takes.length });
  const rows = takes.map((take, place) => {
    const name = t(take.used ? "takeInUse" : "take", { number: place + 1 });
    const button = (key) =>
      element("button", { ariaLabel: `${t(key)}: ${name}`, onclick: () => actions[key](take) }, t(key));
    const findings = take.findings.map((finding) => element("small", {}, t(`found_${finding}`)));
    const choice = take.findings.includes("silent") ? [] : [button(take.used ? "setAside" : "use")];
    return element("li", {}, element("span", {}, name, ...findings), button("hear"), ...choice);
  });
  $("take-list").replaceChildren(...rows);
}

export function showProgress(state) {
  const figure = (id, value, values) => {
    const [before, after] = t(id, { ...values, value: "\n" }).split("\n");
    $(id).replaceChildren(before, element("b", {}, value), after);
  };
  const minutes = state.seconds / 60;
  figure("minutes", minutes.toFixed(1), { goal: GOAL, count: state.sentences });
  figure("coverage", `${Math.floor(100 * state.coverage)}%`);
  Object.assign($("minutes-bar"), { max: GOAL, value: minutes });
  $("coverage-bar").value = state.coverage;
  $("folder").textContent = t("folder", { folder: state.folder });
}
