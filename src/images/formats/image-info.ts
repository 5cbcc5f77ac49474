export interface Size {
  width: number;
  height: number;
}

/** Why an image is served as it is. */
export type Obstacle = 'animated' | 'cmyk' | 'damaged' | 'colour-space';

/** What an image's headers say. The size is that of the stored pixels, before they are turned upright. */
export interface ImageInfo extends Size {
  format: 'jpeg' | 'png' | 'webp';
  /** 1 to 8, as EXIF numbers them. */
  orientation: number;
  /** The ICC profile of the decoded RGB pixels; undefined for sRGB. */
  profile?: Buffer;
  obstacle?: Obstacle;
}
