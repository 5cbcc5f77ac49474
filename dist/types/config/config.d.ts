export type SlugStyle = 'classic' | 'unicode' | 'publisher' | 'filename';
export type DialectName = 'jekyll' | 'hugo' | 'zola' | 'obsidian';
export type Engine = 'talc' | 'jinja' | 'braces';
/** A post as a transformer sees it: its metadata, with the dates formatted. */
export interface ListedFile {
    [variable: string]: unknown;
    filename: string;
    title: string;
}
export interface TransformedPage {
    files?: unknown[];
    filename?: string;
    metadata?: Record<string, unknown>;
    template?: string;
}
export type Transformer = (files: ListedFile[], template: TemplateEntry) => TransformedPage[] | Promise<TransformedPage[]>;
export interface TemplateEntry {
    template: string;
    /** `page` serves the posts whose metadata says `type: page`. */
    type?: 'post' | 'page' | 'listing';
    filename?: string;
    sortBy?: string | string[];
    transformer?: Transformer;
    paginate?: number;
    groupBy?: string;
    engine?: Engine;
    tagTemplate?: string;
}
export interface Rule {
    stage: 'pre' | 'compile' | 'post';
    /** A regular expression, searched for in the source's path. */
    source?: string | RegExp;
    destination?: string | RegExp;
    apply(text: string, variables: Record<string, unknown>): string | Promise<string>;
}
export interface SiteSettings {
    title?: string;
    description?: string;
    url?: string;
    author?: string;
    language?: string;
    accent?: string;
    stylesheet?: string;
    labels?: Record<string, string>;
    /** For the footer: each label with its address. */
    links?: Record<string, string>;
}
export interface MarkdownConfig {
    /** remark plugins, each alone or as `[plugin, options]`. */
    plugins: unknown[];
    highlight: boolean;
    math: boolean;
    alerts: boolean;
    /** Curly quotes, dashes and ellipses, by language. */
    typography: boolean;
    /** Emphasis, line breaks, tildes and bare URLs as Chinese, Japanese and Korean need them. */
    cjk: boolean;
    /** `{#id}` after a heading; a title and marked lines on a fence. */
    attributes: boolean;
    /** An image with a title, alone in its paragraph, is a captioned figure. */
    figures: boolean;
    /** TeX macros that every formula may use. */
    macros: Record<string, string>;
}
export interface ImagesConfig {
    /** Serve photos as WebP, in several widths. */
    resize: boolean;
    widths: number[];
    /** Serve a photo's position too. */
    keepMetadata: boolean;
}
export interface SocialCardsConfig {
    /** A TrueType or OpenType file of the project, in place of the built-in font. */
    font?: string;
}
export interface CheckConfig {
    /** Links that `check` leaves alone: globs, or regular expressions. */
    ignore: (string | RegExp)[];
}
export interface GitConfig {
    workflow: 'branch' | 'commit' | 'off';
    /** Detected when unset. */
    base?: string;
    remote: string;
    push: boolean;
    squash: boolean;
    dates: boolean;
    /** The run after a merge of `draft/x` or `update/x` publishes or finishes it. */
    publishOnMerge: boolean;
}
/** What `talc.config.js` may export. */
export interface UserConfig {
    assets?: string;
    built?: string;
    drafts?: string;
    published?: string;
    updating?: string;
    static?: string | false;
    theme?: string;
    dateFormat?: string;
    timeZone?: string;
    slugs?: SlugStyle;
    permalink?: string;
    pages?: {
        directory?: string | string[];
        partials?: string;
        templates?: TemplateEntry[];
    };
    template?: string | null;
    index?: string | null;
    site?: SiteSettings;
    variables?: Record<string, unknown>;
    rules?: Rule[];
    feeds?: boolean;
    feedAliases?: string[];
    sitemap?: boolean;
    search?: boolean;
    links?: boolean;
    dialect?: DialectName;
    dialectSettings?: Record<string, unknown>;
    exclude?: string[];
    encoding?: string;
    taxonomies?: string[];
    shortcodes?: boolean | string;
    data?: string | false;
    images?: boolean | Partial<ImagesConfig>;
    socialCards?: boolean | SocialCardsConfig;
    check?: Partial<CheckConfig>;
    markdown?: Partial<MarkdownConfig>;
    git?: Partial<GitConfig>;
}
/** A checked config with its defaults. Folders are relative to `root`, with forward slashes. */
export interface Config {
    root: string;
    /** The config file's name in `root`, if there is one. */
    file?: string;
    assets: string;
    built: string;
    drafts: string;
    published: string;
    updating: string;
    static?: string;
    /** The folder whose files replace the built-in theme's; undefined for a site with its own templates. */
    theme?: string;
    dateFormat: string;
    timeZone?: string;
    slugs: SlugStyle;
    permalink?: string;
    pages: {
        directories: string[];
        partials?: string;
        templates: TemplateEntry[];
    };
    site: SiteSettings;
    variables: Record<string, unknown>;
    rules: Rule[];
    feeds: boolean;
    /** Further addresses of the main feed. */
    feedAliases: string[];
    sitemap: boolean;
    search: boolean;
    /** Undefined: only in the posts that have a folder to themselves. */
    links?: boolean;
    dialect?: DialectName;
    /** The old tool's own settings. Its adapter checks them. */
    dialectSettings: Record<string, unknown>;
    /** Files, folders and globs that are neither posts nor served, from `root`. */
    exclude: string[];
    /** The encoding of files that are not Unicode. Detected when unset. */
    encoding?: string;
    /** The metadata keys, besides `tags`, whose values get pages. */
    taxonomies: string[];
    /** The folder of the site's own shortcodes; undefined when shortcodes are off. */
    shortcodes?: string;
    /** The folder of YAML, JSON and TOML files that templates and shortcodes can read. */
    data?: string;
    images: ImagesConfig;
    /** Undefined when they are off. */
    socialCards?: SocialCardsConfig;
    check: CheckConfig;
    markdown: MarkdownConfig;
    git: GitConfig;
}
