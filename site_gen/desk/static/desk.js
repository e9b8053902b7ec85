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

// A grid's cells stand inside one form and belong to another, so this goes by the field's own form.
addEventListener("input", ({ target }) => {
  const note = target.form?.querySelector(".unsaved");
  if (note) note.textContent = "Your changes are not saved yet.";
  if (target.matches(".sheet tbody *")) {
    target.classList.add("edited");
    const { reason } = target.form.elements;
    if (reason && target.name.startsWith("cell-")) reason.required = true;
  }
});

// A link would drop what was typed. A form that is being sent has asked already.
addEventListener("beforeunload", (event) => {
  if (document.querySelector(".unsaved:not(:empty)") && !document.querySelector("form[aria-busy]")) event.preventDefault();
});

for (const form of document.forms) {
  const note = form.querySelector(".unsaved");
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
