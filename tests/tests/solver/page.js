// What the checks in page.rs use. It acts on the page only as a reader can.
const $ = (selector) => document.querySelector(selector);
const texts = (selector) => [...document.querySelectorAll(selector)].map((one) => one.textContent);
const lines = [];
const say = (...parts) => lines.push(parts.join(" "));

function press(key, times = 1) {
  for (let i = 0; i < times; i += 1) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }
}

function enter(selector, value) {
  $(selector).value = value;
  for (const type of ["input", "change"]) $(selector).dispatchEvent(new Event(type, { bubbles: true }));
}

const rows = () => [...document.querySelectorAll(".row")].map((row) => row.textContent.slice(row.firstChild.textContent.length));
const SIGNS = { left: "-", came: "+", changed: "~", same: "" };
const store = () => [...document.querySelectorAll("#store .item")].map((item) => SIGNS[item.classList[1]] + item.textContent).join(" ");

function report(check) {
  try {
    check();
  } catch (error) {
    say(error.stack);
  }
  document.documentElement.textContent = `REPORT ${[...new TextEncoder().encode(lines.join("\n"))].join(" ")} END`;
}
