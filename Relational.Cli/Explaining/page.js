// The page reads and folds without this; it adds the buttons and opens what a link points into.
const steps = document.querySelectorAll("details");
for (const [id, open] of [["unfold", true], ["fold", false]]) {
  const button = document.getElementById(id);
  button.hidden = steps.length === 0;
  button.onclick = () => steps.forEach((step) => (step.open = open));
}

addEventListener("hashchange", () => {
  const target = document.getElementById(location.hash.slice(1));
  for (let step = target?.closest("details"); step; step = step.parentElement.closest("details")) {
    step.open = true;
  }
  target?.scrollIntoView({ block: "nearest" });
});

const source = document.querySelector("aside");
source.scrollTop = source.querySelector(".explained").offsetTop - source.offsetTop - source.clientHeight / 2;
