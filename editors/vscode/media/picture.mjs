// Shows each SVG that the extension sends. An empty one means that there is no formula.

const [image, hint] = [document.querySelector("img"), document.querySelector("p")];

window.addEventListener("message", (/** @type {MessageEvent<unknown>} */ { data }) => {
  if (!image || !hint || typeof data !== "string") return;
  image.hidden = data === "";
  hint.hidden = !image.hidden;
  if (data) image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(data)}`;
});

acquireVsCodeApi().postMessage("ready");
