// A displayed formula that is too wide shrinks a little. If that is not enough, it scrolls.
const SMALLEST_SCALE = 0.78;

window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const article = document.querySelector("article");
  const formulas = [...article.querySelectorAll(".math-wrapper > .math")];

  function fit() {
    for (const formula of formulas) formula.style.fontSize = "";
    const scales = formulas.map((formula) => (formula.parentElement.clientWidth - 4) / formula.offsetWidth);
    formulas.forEach((formula, index) => {
      if (scales[index] < 1) formula.style.fontSize = `${Math.max(scales[index], SMALLEST_SCALE)}em`;
    });
  }

  window.addEventListener("resize", fit);
  fit();
});
