// Small parts that the map's own `element` and `button` are joined into.

export const plainButton = (text, onClick) => button("plain", "", onClick, text);

/** A select of [value, text] pairs. */
export function choice(pairs, chosen, properties = {}) {
  const select = make("select", properties, ...pairs.map(([value, text]) => make("option", { value }, text)));
  select.value = chosen;
  return select;
}

export function bulleted(lines, render) {
  return element("ul", "", ...lines.map((line) => element("li", "", ...render(line))));
}

const shown = new WeakMap();

/** Fill an element only when its content has changed, so that the focus and a click in it survive. */
export function refill(target, content, children) {
  const key = JSON.stringify(content);
  if (shown.get(target) === key) return;
  shown.set(target, key);
  target.replaceChildren(...children());
}
