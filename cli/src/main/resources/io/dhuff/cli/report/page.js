"use strict";
// What every report has: its results, figures and cards, and the parts of a chart. Words reach the page only through textContent.

const results = JSON.parse(document.getElementById("data").textContent);
const charts = [];

const INK = "#1c2430";
const GREY = "#66707d";
const BLUE = "#2563c9";
const ORANGE = "#d9730d";

function threeDigits(value) {
  return value >= 1000 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3)));
}

function rateUnit(bitsPerSecond) {
  const power = Math.max(0, Math.min(3, Math.floor(Math.log10(bitsPerSecond) / 3)));
  return { name: ["bit/s", "kbit/s", "Mbit/s", "Gbit/s"][power], size: 1000 ** power };
}

function axis(name, gap, more) {
  return {
    type: "value", name, nameLocation: "middle", nameGap: gap,
    nameTextStyle: { color: GREY, fontSize: 13 },
    axisLine: { onZero: false, lineStyle: { color: GREY } },
    splitLine: { lineStyle: { color: "#e8ebef" } },
    ...more,
  };
}

function chart(xAxis, yAxis, series, more) {
  return {
    animation: false,
    textStyle: { fontFamily: "system-ui, sans-serif" },
    grid: { left: 64, right: 24, top: 36, bottom: 46 },
    tooltip: { trigger: "axis", confine: true, valueFormatter: (value) => (value == null ? "none" : threeDigits(value)) },
    xAxis, yAxis, series, ...more,
  };
}

function line(name, colour, data, more) {
  return { type: "line", name, color: colour, data, symbol: "circle", showSymbol: false, ...more };
}

function add(parent, tag, text) {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text ?? "";
  return element;
}

function rate(bitsPerSecond) {
  const unit = rateUnit(bitsPerSecond);
  return `${threeDigits(bitsPerSecond / unit.size)} ${unit.name}`;
}

function figure(name, value, detail) {
  const box = add(document.getElementById("figures"), "div");
  add(box, "dt", name);
  add(box, "dd", value);
  add(box, "dd", detail);
}

function section(title, className) {
  const element = add(document.getElementById("cards"), "section");
  element.className = className ?? "";
  add(element, "h2", title);
  return element;
}

// Returns a function that draws the card's chart, or with no options leaves only its words.
function card(title, className) {
  const element = section(title, className);
  const caption = add(element, "p");
  const area = add(element, "div");
  area.className = "chart";
  const drawing = echarts.init(area, null, { renderer: "svg" });
  charts.push(drawing);
  return (words, options) => {
    caption.textContent = words;
    drawing.setOption(options ?? {}, true);
    return drawing;
  };
}

// A card's width is known only once its neighbours are there.
const fit = () => charts.forEach((drawing) => drawing.resize());
window.addEventListener("DOMContentLoaded", fit);
window.addEventListener("resize", fit);
