// On the root page: go to the first of the browser's languages that the site has.
(() => {
  const offered = [...document.querySelectorAll("link[hreflang]")].map((link) => link.hreflang.replaceAll("-", "_"));
  // Where the site has several variants of a language, the build has chosen one for each script and region.
  const variants = JSON.parse(document.currentScript.dataset.variants ?? "{}");
  for (const wanted of navigator.languages) {
    const { language, script, region } = new Intl.Locale(wanted).maximize();
    const found =
      offered.find((code) => code.toLowerCase() === wanted.toLowerCase().replaceAll("-", "_")) ??
      variants[`${language}-${script}-${region}`] ??
      variants[`${language}-${script}`] ??
      offered.find((code) => code.split("_")[0] === language);
    if (found) return location.replace(`${found}/index.html`);
  }
})();
