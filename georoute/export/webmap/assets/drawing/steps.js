// The replay of the paper's construction. Its last position is the plan itself.

const SECONDS_PER_STEP = 1.2;
const NEUTRAL = { fill: "#55606b", ink: "#fff" };

/** How much of the map's top the replay's bar covers. */
function replayHeight() {
  const bar = byId("replay");
  return bar ? bar.offsetTop + bar.offsetHeight : 0;
}

/** `onStep` is given a step, or null for the finished plan. Returns a way back to the plan. */
function addReplay(map, steps, onStep) {
  const last = steps.length;
  const title = element("span", "step-title");
  const slider = make("input", { type: "range", max: last, ariaLabel: "Step" });
  let timer = null;

  const goTo = (position) => {
    slider.value = position;
    back.disabled = position === 0;
    forward.disabled = position === last;
    bar.classList.toggle("finished", position === last);
    title.textContent = position === last
      ? "The finished plan. Play to see how it was built."
      : `Step ${position + 1}: ${steps[position].title}`;
    if (position === last) pause();
    onStep(steps[position] ?? null);
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    play.classList.remove("playing");
  };
  const jumpTo = (position) => {
    pause();
    goTo(position);
  };
  const start = () => {
    goTo((slider.valueAsNumber + 1) % (last + 1));
    if (slider.valueAsNumber === last) return;
    timer = setInterval(() => goTo(slider.valueAsNumber + 1), 1000 * SECONDS_PER_STEP);
    play.classList.add("playing");
  };

  const play = button("play", "Play or pause", () => (timer ? pause() : start()));
  const back = button("", "Previous step", () => jumpTo(slider.valueAsNumber - 1), "‹");
  const forward = button("", "Next step", () => jumpTo(slider.valueAsNumber + 1), "›");
  slider.addEventListener("input", () => jumpTo(slider.valueAsNumber));
  const bar = Object.assign(element("div", "card", title, play, back, slider, forward), { id: "replay" });
  L.DomEvent.disableClickPropagation(bar);
  map.getContainer().append(bar);
  goTo(last);
  return () => jumpTo(last);
}

/** Tours so far in the routes' colours, and the polygon being added as a dashed line. */
function drawStep(step, plan, map) {
  const layer = L.layerGroup().addTo(map);
  const sitesAt = (indices) => indices.map((index) => plan.sites[index]);
  const colourOf = (at) => plan.routes[at]?.colour ?? plan.palette[at % plan.palette.length];
  const polygon = (ring, style) =>
    L.polygon(sitesAt(ring).map((site) => site.position), { interactive: false, ...style }).addTo(layer);

  const outlines = step.rings.map((ring, at) =>
    polygon(ring, { color: colourOf(at).fill, fill: false, className: "step-ring" }),
  );
  if (step.hull.length) {
    const color = plan.palette[1].fill;
    outlines.push(polygon(step.hull, { color, dashArray: "7 7", fillOpacity: 0.08, className: "step-hull" }));
  }
  const left = new Set(plan.sites.filter((site) => !site.isDepot));
  const claim = (indices, colour) => siteSet(sitesAt(indices).filter((site) => left.delete(site)), colour, layer);
  const sets = [
    claim(step.hull, plan.palette[1]),
    ...step.groups.map((group, at) => claim(group, colourOf(at))),
    ...step.rings.map((ring, at) => claim(ring, colourOf(at))),
  ];
  return { layer, outlines, sets: [...sets, siteSet([...left], NEUTRAL, layer)] };
}
