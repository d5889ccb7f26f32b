// The browser decodes and shrinks the picture, so neither its format nor its size matters.
async function fitToGlass(file, info) {
  const image = new Image(), reader = new FileReader();

  await new Promise((resolve, reject) => {
    reader.onload = () => image.src = reader.result;
    image.onload = resolve;
    reader.onerror = image.onerror = reject;
    reader.readAsDataURL(file);
  });
  const width = image.naturalWidth || info.width, height = image.naturalHeight || info.height;
  const fit = Math.min(info.width / width, info.height / height);
  const scale = fit > 1 ? Math.floor(fit) : fit; // An icon grows by whole dots.
  const canvas = document.createElement("canvas"), context = canvas.getContext("2d");

  canvas.width = Math.max(1, Math.round(width * scale));
  canvas.height = Math.max(1, Math.round(height * scale));
  context.imageSmoothingEnabled = scale < 1;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return {cmd: "image", x: (info.width - canvas.width) >> 1, y: (info.height - canvas.height) >> 1,
          data: canvas.toDataURL("image/png").split(",")[1]};
}
