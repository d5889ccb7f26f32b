# Apart from the rest of the protocol, which libglcdd holds too.
image_decoders = declare_dependency(
  link_with: static_library('image-decoders', 'decoder.c', 'jpeg.c', 'png.c', 'pnm.c',
    dependencies: [protocol, libjpeg, libpng],
  ),
  dependencies: protocol,
)
