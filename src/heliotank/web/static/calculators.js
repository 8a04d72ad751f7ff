// The quick calculators.

import { byId, drawAll, element, showProblem, table } from "./dom.js";
import { Fields } from "./fields.js";
import { latestOnly } from "./server.js";

export function calculatorsView(calculators, system) {
  const chooser = byId("calculator");
  const typed = new Map();
  let fields, open;

  function show(answer, refusal) {
    showProblem(byId("calculator-problem"), fields.blame(refusal) ? null : refusal?.message);
    const headed = answer?.rows[0].some(Boolean);
    byId("answer").replaceChildren(answer ? table(answer.rows.slice(headed ? 0 : 1), headed) : "");
    drawAll(byId("answer-charts"), answer?.charts ?? {});
  }

  const request = latestOnly(show, (refusal) => show(null, refusal));
  const calculate = () => request(`page/calc/${open}?si=${system() === "si"}`, fields.sent());

  function refresh() {
    if (open !== chooser.value) {
      if (open) typed.set(open, fields.values);
      const tool = calculators.find(({ name }) => name === chooser.value);
      [open, fields] = [tool.name, new Fields("calc.", calculate)];
      byId("calculator-summary").textContent = tool.summary;
      byId("calculator-form").replaceChildren(...tool.fields.map((field) => fields.build(field)));
      fields.values = typed.get(open) ?? tool.example;
    }
    fields.reset(fields.values, system());
    calculate();
  }

  chooser.append(...calculators.map(({ name }) => element("option", { value: name }, name[0].toUpperCase() + name.slice(1))));
  chooser.onchange = refresh;
  byId("calculator-form").onsubmit = (event) => event.preventDefault();
  return refresh;
}
