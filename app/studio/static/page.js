// What every part of the page uses: its elements, its words, its notices and the server.

const LANGUAGES = ["en", "ko", "zh", "ja"];

export const $ = (id) => document.getElementById(id);

// Settings are a convenience, so a browser that refuses to store them is no problem.
export function setting(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(name, JSON.stringify(value));
    return JSON.parse(localStorage.getItem(name));
  } catch {
    return null;
  }
}

export const pageLanguage = [setting("language"), ...navigator.languages, "en"]
  .map((tag) => tag?.split("-")[0])
  .find((code) => LANGUAGES.includes(code));
const { default: words } = await import(`./words-${pageLanguage}.js`);

export function t(key, values = {}) {
  return words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

// Children that are strings become text, never markup.
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function showProblem(message) {
  if ($("problem").textContent === message) return;
  $("problem").textContent = message;
  $("problem").hidden = !message;
}

export function announce(...parts) {
  $("announcer").replaceChildren(...parts.flatMap((part) => [part, " "]));
}

// For event handlers: whatever goes wrong is shown.
export function guarded(work) {
  return async (...given) => {
    try {
      await work(...given);
    } catch (error) {
      showProblem(error.message);
    }
  };
}

export const studio = { corpus: null, language: null };

export async function request(path, body, type) {
  const options = body ? { method: "POST", headers: { "Content-Type": type }, body } : {};
  const response = await fetch(`/api/${path}`, options).catch(() => {
    throw new Error(t("noAnswer"));
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  const message = error?.code === "other_corpus" ? t("otherFolder") : error?.message;
  throw Object.assign(new Error(message ?? t("noAnswer")), { status: response.status });
}

export async function call(path, fields) {
  const body = fields && JSON.stringify({ corpus: studio.corpus, ...fields });
  return (await request(path, body, "application/json")).json();
}
