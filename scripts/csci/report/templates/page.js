"use strict";
// The page is whole without this script, which computes no figure: it only shows what the page holds.
const all = (selector) => [...document.querySelectorAll(selector)];

function moveWithThreshold(slider) {
  const texts = all("[data-text]").map((element) => [element, JSON.parse(element.dataset.text)]);
  const places = all("[data-at]").map((element) => [element, JSON.parse(element.dataset.at)]);
  const measure = (name) => document.querySelector(`#measure-${name} b`).textContent;
  function show() {
    const step = Math.round(100 * slider.valueAsNumber);
    slider.closest("#explorer").style.setProperty("--step", step);
    for (const [element, values] of texts) element.textContent = values[step];
    for (const [element, values] of places) element.style.setProperty("--at", String(values[step]));
    slider.ariaValueText = `${slider.value}: ${measure("stocks")} stocks, Sharpe ratio ${measure("sharpe")}`;
  }
  slider.addEventListener("input", show);
  slider.hidden = false;
  show();
  for (const table of all(".unscripted")) table.open = false;
}

function markPlaceInContents(contents) {
  const links = all("nav > ol > li > a");
  function mark() {
    const reached = (link) => document.getElementById(link.hash.slice(1)).getBoundingClientRect().top < 120;
    const atEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
    const current = atEnd ? links.at(-1) : (links.findLast(reached) ?? links[0]);
    if (current.ariaCurrent) return;
    for (const link of links) link.ariaCurrent = link === current ? "location" : null;
    contents.scrollLeft = current.offsetLeft - (contents.clientWidth - current.offsetWidth) / 2;
  }
  addEventListener("scroll", mark, { passive: true });
  mark();
}

// For browsers that lack the style sheet's ::details-content.
function unfoldInPrint() {
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = all("details:not([open])");
    for (const table of folded) table.open = true;
  });
  addEventListener("afterprint", () => {
    for (const table of folded) table.open = false;
  });
}

all("#threshold").forEach(moveWithThreshold);
markPlaceInContents(document.querySelector("nav"));
unfoldInPrint();
