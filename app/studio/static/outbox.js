// Takes stay in the browser's own storage until the studio has said that they are on its disk.

import { request } from "./page.js";

const inMemory = new Map(); // serves alone where the browser has no storage to give
const database = new Promise((resolve) => {
  const opening = indexedDB.open("jogak-studio");
  opening.onupgradeneeded = () => opening.result.createObjectStore("takes", { keyPath: "token" });
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = () => resolve(null);
}).catch(() => null);

async function stored(work) {
  const opened = await database;
  return new Promise((resolve, reject) => {
    const transaction = opened.transaction("takes", "readwrite", { durability: "strict" });
    const asked = work(transaction.objectStore("takes"));
    transaction.oncomplete = () => resolve(asked.result);
    transaction.onabort = reject;
  }).catch(() => null);
}

export const isHolding = () => inMemory.size > 0;

// Tells other tabs to leave a take alone, until the result is called or this tab dies.
export function claim(token) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  navigator.locks.request(token, () => held);
  return release;
}

export async function keep(parcel) {
  inMemory.set(parcel.token, parcel);
  await stored((takes) => takes.put(parcel));
}

export async function send(parcel) {
  const body = new Blob([JSON.stringify(parcel.header), "\n", parcel.samples]);
  const answer = await (await request("takes", body, "application/octet-stream")).json();
  inMemory.delete(parcel.token);
  await stored((takes) => takes.delete(parcel.token));
  return answer;
}

// This corpus's takes that a closed or crashed tab left behind, oldest first.
export async function leftBehind(corpus) {
  const parcels = (await stored((takes) => takes.getAll())) ?? [];
  const claimed = new Set((await navigator.locks.query()).held.map((lock) => lock.name));
  return parcels
    .filter((parcel) => parcel.header.corpus === corpus && !claimed.has(parcel.token))
    .sort((a, b) => a.time - b.time);
}
