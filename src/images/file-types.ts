const MEDIA =
  /\.(jpe?g|jpe|jfif|mpo|a?png|webp|gif|svg|tiff?|hei[cf]|hif|avif|jxl|jp2|psd|dng|cr[23]|nef|arw|orf|rw2|raf|mp4|m4[av]|mov|3gp|webm|mkv|avi)$/i;

/** Whether a file is worth reading to look for a position, going by its name. */
export function mayHoldPosition(path: string): boolean {
  return MEDIA.test(path);
}
