// Keeps the page of `cvcheck open` true. A verdict is on the screen only while the server says that it still holds.
"use strict";

const byId = (id) => document.getElementById(id);
const frame = document.querySelector("iframe");
const documents = byId("documents");
let place; // where the reader was in the report
let framed = byId("state").dataset.version; // the version that the frame has, or is loading

// The window of the report. A frame that could not be loaded holds the browser's own page, which is closed to scripts.
const report = () => frame.contentDocument?.defaultView;

// `notice` is "checking" or "stopped", and takes the verdict's place. Without one, the verdict shows.
function show(notice) {
  const { version } = byId("state").dataset;
  if (!frame.hidden) place = report()?.readersPlace?.() ?? place;
  for (const id of ["checking", "stopped"]) byId(id).hidden = id !== notice;
  byId("state").hidden = Boolean(notice);
  documents.hidden = notice === "stopped" || !version;
  if (notice || !version || version !== framed) frame.hidden = true;
  if (notice || !version) return;
  if (version === framed) return showFrame();
  framed = version;
  frame.contentWindow.location.replace(`report?version=${version}`);
}

function showFrame() {
  const state = byId("state");
  const loaded = new URLSearchParams(report()?.location.search).get("version");
  if (!frame.hidden || state.hidden || loaded !== state.dataset.version) return;
  frame.hidden = false;
  if (place) report().returnTo?.(place);
}

async function ask(address, options) {
  const response = await fetch(address, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function renew() {
  const page = new DOMParser().parseFromString(await (await ask("./")).text(), "text/html");
  const [state, fresh] = [byId("state"), page.getElementById("state")];
  if (state.innerHTML === fresh.innerHTML) Object.assign(state.dataset, fresh.dataset);
  else state.replaceWith(fresh);
}

async function follow() {
  for (;;) {
    try {
      const { stamp, version } = byId("state").dataset;
      const answer = await ask(`changes?since=${stamp}`, { signal: AbortSignal.timeout(10000) });
      const hasChanged = (await answer.text()) === "changed";
      if (hasChanged) show("checking");
      // An error can end with no change that the server sees, as when a locked file is let go.
      if (hasChanged || !version) await renew();
      if (byId("state").hidden || !version || byId("state").dataset.version !== version || hasChanged) show();
    } catch {
      show("stopped");
      framed = undefined;
      await new Promise((resume) => setTimeout(resume, 2000));
    }
  }
}

async function download(event) {
  event.preventDefault();
  if (!byId("making").hidden) return;
  const query = new URLSearchParams(new FormData(documents, event.submitter));
  byId("outcome").textContent = "";
  byId("making").hidden = false;
  try {
    const response = await ask(`document?${query}`);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = query.get("name");
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    byId("outcome").textContent = decodeURIComponent(response.headers.get("Warnings"));
  } catch (error) {
    byId("outcome").textContent = error.message;
  }
  byId("making").hidden = true;
}

documents.addEventListener("submit", download);
frame.addEventListener("load", showFrame);
follow();
