// Shared certificates: the contest's head and one tail from a shard, joined, are a whole PDF.
// site_gen/render/certificates/shards.py has the format.
(() => {
  const ON_DISK = {{ _("Certificates cannot be put together on a page that is opened from disk. Open the site on the web.")|tojson }};
  const FAILED = {{ _("The certificate could not be loaded. Reload the page and try again.")|tojson }};
  const root = new URL("..", document.currentScript.src);

  function say(actions, message) {
    actions.querySelector(".note")?.remove();
    if (!message) return;
    const note = actions.appendChild(document.createElement("span"));
    note.className = "note";
    note.setAttribute("role", "status");
    note.textContent = message;
  }

  async function load(url) {
    const response = await fetch(url, { cache: "no-cache" }); // A head and a tail must be of the same build.
    if (!response.ok) throw new Error(response.statusText);
    return response;
  }

  async function joined(shardUrl, name) {
    const [shard, head] = await Promise.all([
      load(shardUrl).then(({ body }) => new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer()),
      load(new URL("shared.bin", shardUrl)).then((response) => response.blob()),
    ]);
    let start = new Uint8Array(shard).indexOf(10) + 1;
    const index = JSON.parse(new TextDecoder().decode(shard.slice(0, start)));
    for (const [tail, length] of Object.entries(index.tails)) {
      if (tail === name && index.head === head.size) {
        return new Blob([head, shard.slice(start, start + length)], { type: "application/pdf" });
      }
      start += length;
    }
    throw new Error("The site has changed since this page was loaded.");
  }

  for (const actions of document.querySelectorAll("[data-shard]")) {
    if (root.protocol === "file:") say(actions, ON_DISK);
    for (const button of actions.querySelectorAll("button")) {
      button.hidden = root.protocol === "file:";
      button.addEventListener("click", async () => {
        say(actions, "");
        try {
          const link = document.createElement("a");
          link.href = URL.createObjectURL(await joined(new URL(actions.dataset.shard, root), button.value));
          const contest = actions.dataset.shard.split("/")[1];
          const [event, language, holder] = button.value.split("/").slice(-3);
          link.download = `${holder}-${contest}-${event}-${language}.pdf`;
          link.click();
        } catch {
          say(actions, FAILED);
        }
      });
    }
  }
})();
