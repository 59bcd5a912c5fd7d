// A displayed formula that is too wide shrinks a little, and then scrolls. One in the text gets a line to scroll in.
const SMALLEST_SCALE = 0.74;

window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const formulas = [...document.querySelectorAll(".math-wrapper > .math")];
  const inline = [...document.querySelectorAll("article p span.math")];

  function fit() {
    for (const formula of formulas) formula.style.fontSize = "";
    const scales = formulas.map((formula) => (formula.parentElement.clientWidth - 4) / formula.offsetWidth);
    formulas.forEach((formula, index) => {
      if (scales[index] < 1) formula.style.fontSize = `${Math.max(scales[index], SMALLEST_SCALE)}em`;
    });
    const tooWide = inline.map((span) => span.querySelector("mjx-math")?.offsetWidth > span.closest("p").clientWidth);
    inline.forEach((span, index) => span.classList.toggle("scrolls", tooWide[index]));
  }

  window.addEventListener("resize", fit);
  fit();
});
