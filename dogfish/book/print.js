// Waits for the maths, shrinks what is wider than the page, and only then gives the page its title.
addEventListener("load", async () => {
  if (document.querySelector(".math")) await MathJax.startup.promise;
  await document.fonts.ready;
  for (const box of document.querySelectorAll("table, mjx-container[display]")) {
    const room = box.parentElement.clientWidth;
    if (box.scrollWidth > room + 1) box.style.zoom = (0.98 * room) / box.scrollWidth;
  }
  document.title = document.querySelector("h1").textContent;
});
