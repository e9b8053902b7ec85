// Adds the land, the bearings, the controls and the markers to the map that folium made (map_0).
// Markers and their popups are copied from the table #mapped, so no text is ever turned into markup.
(() => {
  const TOWNS_FROM_ZOOM = 3.5;
  const ROOM_FOR_A_LOCATOR = 40; // In pixels.
  const map = map_0;
  const container = map.getContainer();
  const options = container.dataset;
  const darkMode = matchMedia("(prefers-color-scheme: dark)");
  const colour = (name) => getComputedStyle(container).getPropertyValue(name);
  const font = (size) => `${size}px ${getComputedStyle(container).fontFamily}`;

  function outlines(polygons, shift) {
    return polygons.map((polygon) =>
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
    const layers = [[land.polygons, "--land"], [land.lakes, "--sea"]];
    const colours = (fill) => ({ fillColor: colour(fill), color: colour("--coast") });
    // The world repeats beyond the date line. A copy is drawn when it first comes near the view.
    const copies = new Map();
    const drawCopies = () => {
      const view = map.getBounds();
      for (const shift of [0, -360, 360]) {
        if (!copies.has(shift) && view.getEast() > shift - 195 && view.getWest() < shift + 195) {
          const style = { renderer, interactive: false, fillOpacity: 1, weight: 0.7 };
          const drawn = layers.map(([polygons, fill]) => L.polygon(outlines(polygons, shift), { ...style, ...colours(fill), fillName: fill }));
          copies.set(shift, L.layerGroup(drawn).addTo(map));
        }
      }
    };
    drawCopies();
    map.on("moveend", drawCopies);
    darkMode.addEventListener("change", () =>
      copies.forEach((copy) => copy.eachLayer((layer) => layer.setStyle(colours(layer.options.fillName)))),
    );
  }

  // The locator grid and the towns, on a canvas that always covers the view.
  function drawBearings() {
    const pane = map.createPane("bearings");
    pane.style.zIndex = 250; // Over the tiles, and under the markers.
    const canvas = L.DomUtil.create("canvas", "leaflet-zoom-hide", pane);
    const pen = canvas.getContext("2d");
    const draw = () => {
      const { x, y } = map.getSize();
      Object.assign(canvas, { width: x * devicePixelRatio, height: y * devicePixelRatio });
      Object.assign(canvas.style, { position: "absolute", width: `${x}px`, height: `${y}px` });
      L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
      pen.scale(devicePixelRatio, devicePixelRatio);
      drawGrid(pen);
      if (!options.tiles && map.getZoom() >= TOWNS_FROM_ZOOM) drawTowns(pen);
    };
    draw();
    map.on("move resize", draw);
    darkMode.addEventListener("change", draw);
    document.fonts.ready.then(draw);
  }

  function locatorOf(lat, lon) {
    const [x, y] = [(((lon + 180) % 360) + 360) % 360, lat + 90];
    return String.fromCharCode(65 + x / 20, 65 + y / 10) + Math.floor((x % 20) / 2) + Math.floor(y % 10);
  }

  // Squares (JO31) where their names have room, else fields (JO).
  function drawGrid(pen) {
    const pixelsPerDegree = map.options.crs.scale(map.getZoom()) / 360;
    const [height, letters] = 2 * pixelsPerDegree >= ROOM_FOR_A_LOCATOR ? [1, 4] : [10, 2];
    const width = 2 * height;
    const view = map.getBounds();
    Object.assign(pen, { strokeStyle: colour("--grid"), fillStyle: colour("--grid-name"), font: font(10), textBaseline: "bottom" });
    for (let lat = Math.max(Math.floor(view.getSouth() / height) * height, -90); lat < Math.min(view.getNorth(), 90); lat += height) {
      for (let lon = Math.floor(view.getWest() / width) * width; lon < view.getEast(); lon += width) {
        const corner = map.latLngToContainerPoint([lat, lon]);
        const opposite = map.latLngToContainerPoint([lat + height, lon + width]);
        pen.moveTo(corner.x + 0.5, opposite.y + 0.5);
        pen.lineTo(corner.x + 0.5, corner.y + 0.5);
        pen.lineTo(opposite.x + 0.5, corner.y + 0.5);
        if (width * pixelsPerDegree >= ROOM_FOR_A_LOCATOR) pen.fillText(locatorOf(lat, lon).slice(0, letters), corner.x + 3, corner.y);
      }
    }
    pen.stroke();
  }

  // Towns are drawn largest first, each only where it has room. So zooming in brings out smaller ones.
  function drawTowns(pen) {
    const view = map.getBounds();
    const middle = map.getCenter().lng;
    const taken = [];
    Object.assign(pen, { strokeStyle: colour("--land"), fillStyle: colour("--town"), font: font(13), textBaseline: "middle", lineWidth: 3, lineJoin: "round" });
    for (const [name, lat, lon] of land.towns) {
      const position = [lat, lon + 360 * Math.round((middle - lon) / 360)];
      if (!view.contains(position)) continue;
      const { x, y } = map.latLngToContainerPoint(position);
      const room = L.bounds([x - 16, y - 18], [x + pen.measureText(name).width + 22, y + 18]);
      if (taken.some((other) => other.overlaps(room))) continue;
      taken.push(room);
      pen.strokeText(name, x + 5, y);
      pen.fillText(name, x + 5, y);
      pen.fillRect(x - 2, y - 2, 4, 4);
    }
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
        ? L.circleMarker([lat, lon], { className: `map-marker ${row.className}`, fillOpacity: 0.6, radius: 3 + largestRadius * weight })
        : L.rectangle(corners, { className: "map-marker", fillOpacity: 0.15 + 0.55 * weight });
      marker.bindPopup(() => popup(row), { maxWidth: 240 }).addTo(map);
    }
  }

  map.setMaxZoom(options.tiles ? 12 : 7).setMaxBounds([[-89, -540], [89, 540]]);
  L.control.zoom({ zoomInTitle: options.zoomIn, zoomOutTitle: options.zoomOut }).addTo(map);
  map.on("popupopen", (event) =>
    event.popup.getElement().querySelector(".leaflet-popup-close-button").setAttribute("aria-label", options.close),
  );
  L.control.scale().addTo(map);
  drawLand();
  drawBearings();
  if (options.tiles) L.tileLayer(options.tiles, { referrerPolicy: "strict-origin-when-cross-origin" }).addTo(map);
  drawMarkers();
})();
