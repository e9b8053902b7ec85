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

// The form for standings shows only the fields that the chosen points need. Its table fades when it no longer fits them.
const points = document.querySelector("select[name=points]");
function showFieldsForPoints() {
  for (const field of document.querySelectorAll("[data-only-for]")) {
    field.hidden = !field.dataset.onlyFor.split(" ").includes(points.value);
    // A browser does not send a form that has a wrong field, also if nobody can see that field.
    if (field.hidden && field.control?.validity.valid === false) field.control.value = field.control.defaultValue;
  }
}
if (points) {
  addEventListener("pageshow", showFieldsForPoints);
  points.addEventListener("change", showFieldsForPoints);
  points.form.addEventListener("input", () => document.querySelector(".tried")?.classList.add("outdated"));
  showFieldsForPoints();
}

const hasUnsaved = () => document.querySelector(".unsaved:not(:empty)");

// A link would drop what was typed. A form that is being sent has asked already.
addEventListener("beforeunload", (event) => {
  if (hasUnsaved() && !document.querySelector("form[aria-busy]")) event.preventDefault();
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

// The next page may take a while. The old one stays until then, and would look as if nothing were happening.
const working = document.querySelector(".working");
let timer;
function showWorkingSoon(event) {
  // A download or a new tab leaves this page open, so nothing would take the message away again.
  const staysHere = event.ctrlKey || event.metaKey || event.shiftKey || event.target.closest("[data-download], [target], [href^='#']");
  if (!event.defaultPrevented && !staysHere) timer = setTimeout(() => (working.hidden = false), 600);
}
function hideWorking() {
  clearTimeout(timer);
  working.hidden = true;
}
addEventListener("submit", showWorkingSoon);
addEventListener("click", (event) => event.target.closest("a[href]") && !hasUnsaved() && showWorkingSoon(event));
addEventListener("pageshow", hideWorking);
addEventListener("hashchange", hideWorking);

// The desk does one thing at a time, so it works ahead only for someone who stays on a page.
addEventListener("load", () => {
  setTimeout(() => working.hidden && fetch(document.body.dataset.ahead, { method: "POST" }).catch(() => null), 700);
});

document.querySelector("[data-tick-all]")?.addEventListener("click", () => {
  for (const box of document.querySelectorAll(".suggestion [type=checkbox]:not(:checked)")) box.click();
});

const bar = document.querySelector("progress[data-from]");
async function followProgress() {
  const answer = await fetch(bar.dataset.from).catch(() => null);
  if (!answer?.ok) {
    bar.closest("section").hidden = true;
    document.querySelector("#closed").hidden = false;
    return;
  }
  const { running, share, words } = await answer.json();
  if (!running) return location.reload();
  if (share !== null) bar.value = share;
  document.querySelector("#so-far").textContent = words;
  setTimeout(followProgress, 400);
}
if (bar) followProgress();
