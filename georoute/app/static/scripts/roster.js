// The named people, each with their own bases and limits.

import { plainButton } from "./elements.js";
import { answer, state } from "./server.js";

export function rosterField(keys) {
  let people = [];
  const list = element("div");
  const fault = make("p", { className: "fault", role: "status" });
  const save = (typing) => answer({ roster: structuredClone(people) }, typing);
  const draw = () => list.replaceChildren(...people.map(card));

  function card(person, at) {
    const title = element("summary", "", person.name ?? "");
    const row = ({ name, label, example }) => {
      const placeholder = example && `e.g. ${example}`;
      const input = make("input", { id: `person-${at}-${name}`, value: String(person[name] ?? ""), placeholder, autocomplete: "off" });
      if (name === "start" || name === "end") input.setAttribute("list", "site-names");
      input.addEventListener("input", () => {
        person[name] = input.value;
        if (!input.value.trim()) delete person[name];
        title.textContent = person.name ?? "";
        save(true);
      });
      return element("div", "field", make("label", { htmlFor: input.id }, label), input);
    };
    const remove = plainButton("Remove this person", () => {
      people.splice(at, 1);
      draw();
      save(false);
      adder.focus();
    });
    return element("details", "person", title, ...keys.map(row), remove);
  }

  const adder = plainButton("Add a person", () => {
    let number = people.length + 1;
    while (people.some(({ name }) => name === `Person ${number}`)) number++;
    people.push({ name: `Person ${number}` });
    draw();
    save(false);
    list.lastChild.open = true;
    list.lastChild.querySelector("input").select();
  });
  const help = element("p", "help", "Each may have their own start, end, days, hours and limits. What is blank follows the other options.");
  const show = () => {
    const stored = state.answers.roster ?? [];
    fault.textContent = state.faults.roster ?? "";
    if (JSON.stringify(stored) === JSON.stringify(people)) return;
    people = structuredClone(stored);
    draw();
  };
  return { row: element("div", "field", element("label", "", "Named people"), adder, list, fault, help), show };
}
