import { wallClock, type PostDate } from '../../content/time-zone.js';
import { digest } from '../../fs/digest.js';
import { CARD_SIZE, toSiteFont, type Card, type SiteFont } from '../../images/cards/card.js';
import type { Size } from '../../images/formats/image-info.js';
import { parseLanguage, postLanguage } from '../../theme/language.js';
import { asBuffer } from '../../threads/task.js';
import type { Build, Output, Route } from '../site.js';
import { PICTURE } from './picture-cache.js';

const FOLDER = 'assets/cards';

/** Plans the social cards of posts. Each is an output, which is drawn when it is read. */
export class SocialCards {
  readonly #font?: SiteFont;
  readonly #dateFormats = new Map<string, Intl.DateTimeFormat>();
  #drawn = 0;

  constructor(private readonly build: Build) {
    const { config, diagnostics, files } = build;
    const font = config.socialCards?.font;
    this.#font =
      font === undefined ? undefined : diagnostics.attempt(() => toSiteFont(font, files.read(font)));
  }

  of({ post, path, dates, isStandalone }: Route): Output & Size {
    const { cache, config, publicRoot } = this.build;
    const date = isStandalone ? undefined : dates.publish_date;
    const card: Card = {
      title: post.title,
      siteNames: [config.site.title ?? '', publicRoot ? new URL(publicRoot).host : ''],
      dates: date ? this.#writeDate(date, postLanguage(post, config)) : [],
      accent: config.site.accent,
    };
    const key = digest(JSON.stringify([card, this.#font?.key]));
    cache.keep(PICTURE, key);
    return {
      ...CARD_SIZE,
      path: `${FOLDER}/${path.replace(/\.html$/, '')}.png`,
      source: post.path,
      kind: 'asset',
      key: () => key,
      read: async () => cache.get(PICTURE, key) ?? this.#draw(card, key),
    };
  }

  /** In words, and in digits for a font that lacks the language's letters. */
  #writeDate(date: PostDate, language: string): string[] {
    const format =
      this.#dateFormats.get(language) ??
      new Intl.DateTimeFormat([parseLanguage(language) ?? 'en', 'en'], {
        dateStyle: 'long',
        calendar: 'gregory',
        timeZone: 'UTC',
      });
    this.#dateFormats.set(language, format);
    const day = new Date(wallClock(date));
    return [format.format(day), day.toISOString().slice(0, 10)];
  }

  async #draw(card: Card, key: string): Promise<Buffer> {
    const { cache, reporter, workers } = this.build;
    const { cardTask } = await import('../../images/cards/draw-card.js');
    const png = asBuffer(await workers.run(cardTask, { card, font: this.#font }));
    reporter.progress(`Drawing social card ${++this.#drawn}`);
    cache.set(PICTURE, key, png);
    return png;
  }
}
