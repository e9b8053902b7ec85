// Reloads the page after a good build, and shows the errors of a failed one.
(() => {
  const shown = document.currentScript.dataset.build;
  const banner = document.createElement("pre");
  banner.setAttribute("role", "alert");
  banner.style.cssText =
    "position:fixed;inset:auto 0 0;z-index:9999;max-height:50vh;overflow:auto;margin:0;padding:1rem;" +
    "white-space:pre-wrap;background:#7a1010;color:#fff;font:14px/1.5 monospace";

  async function poll() {
    if (document.hidden) return setTimeout(poll, 200);
    try {
      const { build, errors } = await (await fetch("/__site-gen/state")).json();
      if (build !== shown) return location.reload();
      const text = errors.join("\n");
      if (banner.textContent !== text) banner.textContent = text;
      if (!text) banner.remove();
      else if (!banner.isConnected) document.body.append(banner);
    } catch {
      // The server has stopped. It may come back.
    }
    setTimeout(poll, 200);
  }
  poll();
})();
