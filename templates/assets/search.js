// The search box. The index is a sorted list of terms, cut into small scripts (see site_gen/render/search.py).
// They are scripts, not JSON, because a page opened from disk may not fetch.
(() => {
  const [STATION, OPERATED, CLUB] = [0, 1, 2];
  const MOST_SHOWN = 8;
  const root = new URL("..", document.currentScript.src);
  const pages = new URL(`${document.documentElement.lang.replaceAll("-", "_")}/`, root);

  // The language switch keeps the place on the page.
  for (const link of document.querySelectorAll(".languages a")) {
    link.addEventListener("click", () => (link.hash = location.hash));
  }

  const box = document.querySelector("search");
  if (!box) return;
  const input = box.querySelector("input");
  const panel = element("div", box);
  const list = element("div", panel, { id: "suggestions", role: "listbox", "aria-label": input.getAttribute("aria-label") });
  const status = element("div", panel, { role: "status" });
  setAttributes(box, { role: "search" });
  setAttributes(input, {
    role: "combobox",
    placeholder: input.getAttribute("aria-label"),
    "aria-controls": list.id,
    "aria-autocomplete": "list",
    autocomplete: "off",
    autocapitalize: "characters",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "go",
  });

  function setAttributes(target, attributes) {
    for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
    return target;
  }

  function element(tag, parent, attributes = {}) {
    return setAttributes(parent.appendChild(document.createElement(tag)), attributes);
  }

  const loading = new Map();
  const waiting = new Map();
  window.searchData = (name, data) => waiting.get(name)(data);

  function load(name) {
    if (!loading.has(name)) {
      const arrival = new Promise((resolve) => {
        waiting.set(name, resolve);
        const script = element("script", document.head, { src: new URL(`search/${name}.js`, root) });
        script.onerror = () => {
          loading.delete(name); // The next key tries again.
          resolve([]);
        };
      });
      loading.set(name, arrival);
    }
    return loading.get(name);
  }

  const termOf = (text) =>
    text.toUpperCase().normalize("NFKD").replace(/[Ø∅]/g, "0").replace(/[^\p{L}\p{N}]/gu, "").slice(0, 24);

  async function matches(term) {
    const firstTerms = await load("index");
    const found = new Map();
    const start = Math.max(firstTerms.findLastIndex((first) => first < term), 0);
    for (let chunk = start; chunk < Math.min(firstTerms.length, start + 2) && found.size < MOST_SHOWN; chunk++) {
      if (chunk > start && !firstTerms[chunk].startsWith(term)) break;
      for (const item of await load(chunk)) {
        const [key, kind, text, extra] = typeof item === "string" ? [item, STATION, item] : item;
        if (key.startsWith(term) && !found.has(text)) found.set(text, { kind, text, extra });
      }
    }
    return [...found.values()].slice(0, MOST_SHOWN);
  }

  async function suggestions(typed) {
    const found = await matches(termOf(typed));
    if (found.length || !typed.includes("/")) return found;
    // DL1ABC/P may have entered as DL1ABC.
    const longest = typed.split("/").map(termOf).sort((a, b) => b.length - a.length)[0];
    return matches(longest);
  }

  function show(found, message = "") {
    list.replaceChildren();
    found.forEach(({ kind, text, extra }, index) => {
      const href = new URL(kind === CLUB ? extra : `calls/${text.toLowerCase().replaceAll("/", "-")}.html`, pages);
      const option = element("a", list, { role: "option", id: `suggestion-${index}`, tabindex: -1, href });
      option.append(text, " ");
      const notes = { [OPERATED]: box.dataset.operated.replace("{call}", extra), [CLUB]: box.dataset.club };
      element("small", option).textContent = notes[kind] ?? "";
    });
    list.hidden = !found.length;
    status.textContent = message;
    input.setAttribute("aria-expanded", found.length > 0);
    select(0);
  }

  const selected = () => list.querySelector("[aria-selected=true]");

  function select(index) {
    const options = [...list.children];
    const chosen = options.at(index % options.length);
    for (const option of options) option.setAttribute("aria-selected", option === chosen);
    if (chosen) input.setAttribute("aria-activedescendant", chosen.id);
    else input.removeAttribute("aria-activedescendant");
  }

  let pending;
  async function update() {
    const typed = input.value;
    if (!termOf(typed)) return show([]);
    const found = await suggestions(typed);
    if (typed === input.value) show(found, found.length ? "" : box.dataset.none);
  }

  for (const type of ["input", "focus"]) input.addEventListener(type, () => (pending = update()));
  input.addEventListener("keydown", async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      select([...list.children].indexOf(selected()) + step);
    } else if (event.key === "Escape") {
      show([]);
    } else if (event.key === "Enter") {
      await pending; // Quick fingers may be ahead of the index.
      selected()?.click();
    }
  });
  // Keeping the focus in the box lets a tap on a suggestion land before the list closes.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("blur", () => show([]));
  show([]);
})();
