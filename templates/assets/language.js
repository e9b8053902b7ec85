// On the root page: go to the first of the browser's languages that the site has.
(() => {
  const offered = [...document.querySelectorAll("link[hreflang]")].map((link) => link.hreflang);
  const main = (tag) => tag.toLowerCase().split("-")[0];
  for (const wanted of navigator.languages) {
    const exact = offered.find((tag) => tag.toLowerCase() === wanted.toLowerCase());
    const found = exact ?? offered.find((tag) => main(tag) === main(wanted));
    if (found) return location.replace(`${found.replaceAll("-", "_")}/index.html`);
  }
})();
