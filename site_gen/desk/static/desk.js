// The desk's pages are plain forms. This adds only what a form cannot do by itself.

for (const input of document.querySelectorAll("input[data-send]")) {
  input.addEventListener("change", () => input.files.length && input.form.requestSubmit());
}

// A file that is dropped beside its place would replace the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => {
    const input = event.target.closest?.(".drop, .upload")?.querySelector("input");
    event.preventDefault();
    event.dataTransfer.dropEffect = input ? "copy" : "none";
    if (input && kind === "drop") {
      input.files = event.dataTransfer.files;
      input.dispatchEvent(new Event("change"));
    }
  });
}

for (const form of document.forms) {
  const note = form.querySelector(".unsaved");
  if (note) form.addEventListener("input", () => (note.textContent = "Your changes are not saved yet."));
  form.addEventListener("submit", (event) => {
    // A second click would send the files twice.
    const losesChanges = [...document.querySelectorAll(".unsaved:not(:empty)")].some((other) => other !== note);
    const question = form.dataset.confirm ?? (losesChanges && "Your other changes on this page are not saved. Go on?");
    const isRefused = form.ariaBusy === "true" || (question && !confirm(question));
    if (isRefused) event.preventDefault();
    else if (form.method === "post") form.ariaBusy = "true";
  });
  addEventListener("pageshow", () => (form.ariaBusy = null));
}

const bar = document.querySelector("progress[data-from]");
async function followProgress() {
  const { running, share } = await (await fetch(bar.dataset.from)).json();
  if (!running) return location.reload();
  if (share !== null) bar.value = share;
  setTimeout(followProgress, 400);
}
if (bar) followProgress();
