"use strict";
// A user's text reaches the document only as text nodes.

const ROW_HEIGHT = 22;
const MOST_ITEMS = 300;
const MOST_TEXT = 2000;
const PAGE_STEPS = 20;

const byId = (id) => document.getElementById(id);
const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// The trace.

const data = JSON.parse(byId("data").textContent);
const constraints = data.constraints.map(([name, template, step]) => ({ name, template, step }));
const stays = data.stays.map(([item, from, to]) => ({ item, from, to: to ?? Infinity }));
const steps = data.steps.map(([kind, depth, hasFailed, goals, detail, kept = [], removed = []]) => (
  { kind, depth, hasFailed, goals, detail, kept, removed, items: [], bindings: [] }
));
const bindingsOf = new Map();
for (const [variable, from, to, template] of data.bindings) {
  const binding = { variable, from, to: to ?? Infinity, template };
  if (!bindingsOf.has(variable)) bindingsOf.set(variable, []);
  bindingsOf.get(variable).push(binding);
  steps[from].bindings.push(binding);
}
/** The stays of the constraints that were added with each variable. */
const staysWith = new Map([...bindingsOf.keys()].map((variable) => [variable, []]));
for (const stay of stays) {
  steps[stay.from].items.push(stay.item);
  steps[stay.to]?.items.push(stay.item);
  for (const piece of constraints[stay.item].template) staysWith.get(piece)?.push(stay);
}

/** How many of the leading entries of a sorted list pass the test. */
function partitionPoint(list, test) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

function valueAt(variable, at) {
  const bindings = bindingsOf.get(variable) ?? [];
  const binding = bindings[partitionPoint(bindings, ({ from }) => from <= at) - 1];
  return binding && at < binding.to ? binding.template : null;
}

/** A template, with its variables as they are bound after step `at`. */
function fill(template, at) {
  if (template.length === 1) return template[0];
  const pending = [...template].reverse();
  let text = "";
  while (pending.length > 0 && text.length <= MOST_TEXT) {
    const piece = pending.pop();
    const value = typeof piece === "number" && valueAt(piece, at);
    if (!value) {
      text += typeof piece === "number" ? `_${piece}` : piece;
    } else if (value[0].startsWith("[") && pending.at(-1)?.startsWith("]") && text.endsWith("|")) {
      // A list in the tail of a list is one list.
      text = text.slice(0, -1) + (value[0] === "[]" ? "" : ",");
      pending.push(pending.pop().slice(1), ...value.slice(1).reverse(), value[0].slice(1));
    } else if (value.length === 3 && value[0] === "" && value[2] === "") {
      pending.push(value[1]);
    } else {
      pending.push(...[...value].reverse());
    }
  }
  return pending.length > 0 ? `${text}\u2026` : text;
}

const itemText = (item, at) => fill(constraints[item].template, at);
const goalText = (goal) => (Array.isArray(goal) ? fill(goal, -1) : itemText(goal, -1));
/** The step of the firing that a step belongs to, if any. */
const firingOf = (at) => ({ fire: at, resume: steps[at].detail })[steps[at].kind];
const ruleOf = (at) => steps[firingOf(at)]?.detail;
const ruleName = (at) => data.rules[ruleOf(at)][0];
const headsOf = (at) => [...steps[at].kept, ...steps[at].removed];

/** A step on one line, as a word and the rest. */
function summary(at) {
  const { kind, goals, kept, removed, detail, items } = steps[at];
  const body = goals.slice(0, MOST_ITEMS).map(goalText).join(", ");
  const heads = (list) => list.map((item) => itemText(item, at - 1)).join(", ");
  switch (kind) {
    case "fire": {
      const matched = [kept, removed].filter((list) => list.length > 0).map(heads).join(" / ");
      const isResumed = resumed.has(at);
      const rest = [body, isResumed ? ".." : ""].filter(Boolean).join(", ") || "true";
      return [ruleName(at), `@ ${matched} ${removed.length > 0 ? "<=>" : "==>"} ${rest}`];
    }
    case "resume": return [ruleName(at), `@ .. ${body}`];
    case "not": return ["not {", ""];
    case "endNot": return ["}", ""];
    case "rollback": return [kind, detail === undefined ? "to before the trace" : `to step ${detail}`];
    case "remove": return [kind, heads(items)];
    case "note": return ["#", detail.slice(0, MOST_TEXT).replaceAll("\n", " ")];
    default: return [kind, body];
  }
}
const resumed = new Set(steps.filter(({ kind }) => kind === "resume").map(({ detail }) => detail));

// The filters.

const names = new Set(constraints.map(({ name }) => name));
let current = 0;
/** The steps that pass the filters. */
let shown = [];

/** Takes a name as a name, and anything else as part of a constraint's text. */
function constraintFilter() {
  const wanted = byId("constraint-filter").value.trim();
  if (wanted === "") return null;
  if (names.has(wanted)) return (item) => constraints[item].name === wanted;
  return (item, at) => itemText(item, at).includes(wanted);
}

function applyFilters() {
  const rule = byId("rule-filter").value;
  const isWanted = constraintFilter();
  const rebinds = ({ variable, from: at }) => {
    const all = staysWith.get(variable);
    const end = partitionPoint(all, ({ from }) => from <= at);
    return all.slice(Math.max(end - MOST_ITEMS, 0), end).some(({ item, to }) => at < to && isWanted(item, at));
  };
  const mentions = (at) => steps[at].items.some((item) => isWanted(item, at))
    || steps[at].bindings.some(rebinds)
    || headsOf(at).some((item) => isWanted(item, at - 1));
  shown = [...steps.keys()].filter((at) => (
    (rule === "" || ruleOf(at) === Number(rule)) && (!isWanted || mentions(at))
  ));
  byId("matches").textContent = rule !== "" || isWanted ? `${count(shown.length, "step")} found` : "";
  byId("rows").style.height = `${shown.length * ROW_HEIGHT}px`;
  byId("slider").max = Math.max(shown.length - 1, 0);
  go(shown[Math.min(place(), shown.length - 1)] ?? current);
}

/** Where the current step is among those shown, or would be. */
const place = () => partitionPoint(shown, (at) => at < current);

// The panels.

function stepLink(at, text = `step ${at}`) {
  const link = element("button", "link", text);
  link.onclick = () => go(at);
  return link;
}

function itemButton(item, at, className = "") {
  const button = element("button", `item ${className}`, itemText(item, at));
  button.title = "Show what made it";
  button.onclick = () => showOrigin(item);
  return button;
}

/** The first so many of a list, and a count of the others. */
function limited(list, show) {
  const more = list.length - MOST_ITEMS;
  const rest = more > 0 ? [element("p", "faint", `and ${more.toLocaleString("en")} more`)] : [];
  return [...list.slice(0, MOST_ITEMS).map(show), ...rest];
}

function drawRows() {
  const { scrollTop, clientHeight } = byId("steps");
  const first = Math.floor(scrollTop / ROW_HEIGHT);
  const digits = String(steps.length - 1).length;
  const visible = shown.slice(first, first + Math.ceil(clientHeight / ROW_HEIGHT) + 1);
  byId("rows").replaceChildren(...visible.map((at, offset) => {
    const { kind, depth, hasFailed } = steps[at];
    const [word, rest] = summary(at);
    const row = element("div", `row ${kind}${hasFailed ? " failed" : ""}`,
      element("span", "number", String(at).padStart(digits)),
      "  ".repeat(Math.min(depth, 20)), element("b", "", word), ` ${rest}`);
    row.style.top = `${(first + offset) * ROW_HEIGHT}px`;
    if (at === current) row.setAttribute("aria-current", "step");
    row.onclick = () => go(at);
    return row;
  }));
}

function describe(at) {
  const { kind, detail } = steps[at];
  switch (kind) {
    case "start": return ["the store when the trace began"];
    case "tell": return [steps[at].depth > 0 ? "a goal of a not" : "a goal is told"];
    case "fire": return [`${ruleName(at)} fires`];
    case "resume": return [`${ruleName(at)} goes on from `, stepLink(detail)];
    case "choice": return ["a choice begins"];
    case "checkpoint": return ["a checkpoint is set"];
    case "not": return ["a not begins to try its goals"];
    case "endNot": return ["the not of ", stepLink(detail), " ends, and is undone"];
    case "rollback": return ["rollback to ", detail === undefined ? "before the trace" : stepLink(detail)];
    case "remove": return ["a constraint is retracted, or loses its support"];
    default: return ["a note"];
  }
}

function drawStep() {
  const { kind, detail, goals, bindings } = steps[current];
  const firing = firingOf(current);
  const part = (title, list, show) => (
    list.length > 0 ? [element("h3", "", title), ...limited(list, show)] : []
  );
  const head = (item) => itemButton(item, firing - 1);
  const line = (text) => element("div", "goal", text);
  byId("step").replaceChildren(
    element("h2", "", `Step ${current}: `, ...describe(current)),
    ...(kind === "note" ? [element("pre", "", detail)] : []),
    ...(firing === undefined ? [] : [
      element("pre", "", data.rules[ruleOf(current)][1]),
      ...part("Kept heads", steps[firing].kept, head),
      ...part("Removed heads", steps[firing].removed, head),
    ]),
    ...part("Goals", goals, (goal) => (Array.isArray(goal) ? line(goalText(goal)) : itemButton(goal, -1))),
    ...part("Bindings", bindings, ({ variable, template }) => line(`_${variable} = ${fill(template, -1)}`)),
  );
}

function drawStore() {
  const isWanted = constraintFilter() ?? (() => true);
  const mayRebind = steps[current].bindings.length > 0 || ["rollback", "endNot"].includes(steps[current].kind);
  const groups = { left: [], came: [], changed: [], same: [] };
  let size = 0;
  for (const { item, from, to } of stays) {
    if (from > current) break;
    if (to < current) continue;
    size += to > current;
    if (!isWanted(item, to === current ? current - 1 : current)) continue;
    if (to === current) groups.left.push(item);
    else if (from === current && current > 0) groups.came.push(item);
    else if (mayRebind && itemText(item, current) !== itemText(item, current - 1)) groups.changed.push(item);
    else groups.same.push(item);
  }
  const byName = new Map([...names].sort().map((name) => [name, []]));
  for (const item of groups.same) byName.get(constraints[item].name).push(item);
  groups.same = [...byName.values()].flat();
  byId("store").replaceChildren(
    element("h2", "", `Store: ${count(size, "constraint")}`),
    ...Object.entries(groups).flatMap(([group, items]) => (
      limited(items, (item) => itemButton(item, group === "left" ? current - 1 : current, group))
    )),
  );
}

/** A constraint, and below it the heads of the rule that added it. They open one by one. */
function originTree(item, isOpen) {
  const at = constraints[item].step;
  const firing = firingOf(at);
  const how = firing === undefined ? "told" : `by ${ruleName(at)}`;
  const label = [
    element("span", "goal", itemText(item, -1)),
    stepLink(at, at === 0 ? "from before the trace" : `${how}, step ${at}`),
  ];
  if (firing === undefined) return element("div", "leaf", ...label);
  const tree = element("details", "", element("summary", "", ...label));
  const grow = () => {
    if (tree.children.length === 1) tree.append(...headsOf(firing).map((head) => originTree(head)));
  };
  tree.ontoggle = grow;
  if (isOpen) grow();
  tree.open = Boolean(isOpen);
  return tree;
}

function showOrigin(item) {
  const hint = element("p", "faint", "Click a constraint to follow it back.");
  byId("origin").replaceChildren(element("h2", "", "Origin"), item === null ? hint : originTree(item, true));
}

// Moving.

function go(at) {
  current = at;
  const list = byId("steps");
  const top = place() * ROW_HEIGHT;
  if (top < list.scrollTop || top + ROW_HEIGHT > list.scrollTop + list.clientHeight) {
    list.scrollTop = top - list.clientHeight / 2;
  }
  byId("slider").value = place();
  byId("position").textContent = `step ${at} of ${steps.length - 1}`;
  byId("back").disabled = place() === 0;
  byId("forward").disabled = !(shown.at(-1) > at);
  drawRows();
  drawStep();
  drawStore();
}

function move(distance) {
  // A link may have led to a step that the filters hide.
  const from = place() - (distance > 0 && shown[place()] !== current);
  if (shown.length > 0) go(shown[Math.max(0, Math.min(from + distance, shown.length - 1))]);
}

const KEYS = {
  ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1,
  PageUp: -PAGE_STEPS, PageDown: PAGE_STEPS, Home: -Infinity, End: Infinity,
};
document.onkeydown = (event) => {
  const isTyping = ["rule-filter", "constraint-filter"].includes(event.target.id);
  if (event.key in KEYS && !isTyping && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    move(KEYS[event.key]);
  }
};
byId("back").onclick = () => move(-1);
byId("forward").onclick = () => move(1);
byId("slider").oninput = ({ target }) => go(shown[target.value] ?? current);
byId("rule-filter").onchange = applyFilters;
byId("constraint-filter").oninput = applyFilters;
byId("steps").onscroll = drawRows;
window.onresize = drawRows;

const firings = data.rules.map(() => 0);
for (const { kind, detail } of steps) if (kind === "fire") firings[detail] += 1;
data.rules.forEach(([name], rule) => {
  byId("rule-filter").append(new Option(`${name} (${firings[rule].toLocaleString("en")})`, rule));
});
for (const name of [...names].sort()) byId("names").append(new Option(name));
if (data.isCut) {
  const kept = firings.reduce((sum, n) => sum + n, 0);
  byId("notice").hidden = false;
  byId("notice").textContent = `This trace is cut after step ${steps.length - 1}. `
    + `The page has the first ${kept.toLocaleString("en")} of ${count(data.firings, "recorded firing")}.`;
}
showOrigin(null);
applyFilters();
// A link such as trace.html#12 opens at that step.
const linked = Number.parseInt(location.hash.slice(1), 10);
if (linked in steps) go(linked);
