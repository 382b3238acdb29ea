// Building the voice, and hearing it.

import { $, announce, call, element, guarded, pageLanguage, t } from "./page.js";
import * as sound from "./sound.js";
import { changes, now } from "./stage.js";

const ENOUGH = 600; // seconds of speech
const POLL = 1000; // ms

let build = { state: "idle", skipped: [] };
let isWatching = false;

function status() {
  const stage = pageLanguage === "en" ? ` (${build.stage?.toLowerCase()})` : "";
  if (build.state === "running") return t("building", { step: `${build.step}${stage}` });
  if (build.state === "failed") return t("buildFailed");
  if (build.state === "built") return t("built", { count: build.used, folder: build.voice });
  if (!now.state.sentences) return t("nothingToBuild");
  return t(now.state.seconds < ENOUGH ? "buildEarly" : "buildReady");
}

function show() {
  if (!now.state) return;
  $("build-status").textContent = status();
  $("build").textContent = t(build.has_voice ? "rebuild" : "do_build");
  $("build").ariaDisabled = build.state === "running" || !now.state.sentences;
  $("build-bar").hidden = build.state !== "running";
  $("build-error").hidden = !build.error;
  $("build-error").textContent = build.error;
  $("say").hidden = !build.has_voice;
  const [summary, list] = $("build-skips").children;
  $("build-skips").hidden = !build.skipped.length;
  summary.textContent = t("buildSkipped", { count: build.skipped.length });
  list.replaceChildren(...build.skipped.map((reason) => element("li", {}, reason)));
}

export async function watchBuild(first = call("build")) {
  build = await first;
  show();
  if (isWatching || build.state !== "running") return;
  isWatching = true;
  while (build.state === "running") {
    await new Promise((resolve) => setTimeout(resolve, POLL));
    build = await call("build").catch((error) => ({ ...build, state: "failed", error: error.message }));
    show();
  }
  isWatching = false;
  if (now.phase === "idle") announce(status(), build.error ?? "");
  if (build.state === "built" && document.activeElement === $("build")) $("say-text").focus();
}

$("build").onclick = guarded(async () => {
  if ($("build").ariaDisabled === "true") return;
  announce(t("buildStarted"));
  await watchBuild(call("build", {}));
});

$("say").onsubmit = async (event) => {
  event.preventDefault();
  if ($("speak").ariaBusy === "true") return;
  $("speak").ariaBusy = true;
  try {
    const speech = await call("say", { text: $("say-text").value });
    const bytes = Uint8Array.from(atob(speech.sound), (character) => character.charCodeAt(0));
    const buffer = await sound.decode(bytes.buffer);
    if (now.phase !== "recording") sound.play(buffer);
    $("say-notes").textContent = speech.warnings.join(" ");
  } catch (error) {
    $("say-notes").textContent = error.message;
  }
  $("speak").ariaBusy = false;
};

changes.addEventListener("change", show);
