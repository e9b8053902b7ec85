// Adds the land, the controls and the markers to the map that folium made (map_0).
// Markers and their popups are copied from the table #mapped, so no text is ever turned into markup.
(() => {
  const map = map_0;
  const container = map.getContainer();
  const options = container.dataset;

  function coastlines(shift) {
    return land.polygons.map((polygon) =>
      polygon.map((steps) => {
        const ring = [];
        for (let i = 0, lat = 0, lon = 0; i < steps.length; i += 2) {
          lat += steps[i];
          lon += steps[i + 1];
          ring.push([lat / land.scale, lon / land.scale + shift]);
        }
        return ring;
      }),
    );
  }

  function drawLand() {
    const pane = map.createPane("land");
    pane.style.zIndex = 150; // Under the tiles, if there are any.
    const renderer = L.canvas({ pane: "land" });
    const colours = () => {
      const style = getComputedStyle(container);
      return { fillColor: style.getPropertyValue("--land"), color: style.getPropertyValue("--coast") };
    };
    // The world repeats beyond the date line. A copy is drawn when it first comes near the view.
    const copies = new Map();
    const drawCopies = () => {
      const view = map.getBounds();
      for (const shift of [0, -360, 360]) {
        if (!copies.has(shift) && view.getEast() > shift - 195 && view.getWest() < shift + 195) {
          const style = { renderer, interactive: false, fillOpacity: 1, weight: 0.7, ...colours() };
          copies.set(shift, L.polygon(coastlines(shift), style).addTo(map));
        }
      }
    };
    drawCopies();
    map.on("moveend", drawCopies);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
      copies.forEach((copy) => copy.setStyle(colours())),
    );
  }

  function popup(row) {
    const headers = row.closest("table").tHead.rows[0].cells;
    const content = document.createElement("div");
    content.appendChild(document.createElement("b")).textContent = row.cells[0].textContent;
    for (const cell of [...row.cells].slice(1).filter((cell) => cell.textContent.trim())) {
      const line = content.appendChild(document.createElement("div"));
      line.append(`${headers[cell.cellIndex].textContent}: `, ...cell.cloneNode(true).childNodes);
    }
    return content;
  }

  function drawMarkers() {
    const size = (row) => Number(row.dataset.size);
    const rows = [...document.querySelectorAll("#mapped tbody tr")].sort((a, b) => size(b) - size(a));
    const largestRadius = Math.min(container.clientWidth / 30, 24, 5 * Math.sqrt(rows.length ? size(rows[0]) : 1));
    for (const row of rows) {
      const weight = Math.sqrt(size(row) / size(rows[0]));
      const [lat, lon] = (row.dataset.point ?? row.dataset.square).split(",").map(Number);
      const corners = [[lat - 0.5, lon - 1], [lat + 0.5, lon + 1]];
      const marker = row.dataset.point
        ? L.circleMarker([lat, lon], { className: "map-marker", fillOpacity: 0.6, radius: 3 + largestRadius * weight })
        : L.rectangle(corners, { className: "map-marker", fillOpacity: 0.15 + 0.55 * weight });
      marker.bindPopup(() => popup(row), { maxWidth: 240 }).addTo(map);
    }
  }

  map.setMaxZoom(options.tiles ? 12 : 7).setMaxBounds([[-89, -540], [89, 540]]);
  L.control.zoom({ zoomInTitle: options.zoomIn, zoomOutTitle: options.zoomOut }).addTo(map);
  map.on("popupopen", (event) =>
    event.popup.getElement().querySelector(".leaflet-popup-close-button").setAttribute("aria-label", options.close),
  );
  drawLand();
  if (options.tiles) L.tileLayer(options.tiles, { referrerPolicy: "strict-origin-when-cross-origin" }).addTo(map);
  drawMarkers();
})();
