export type SlugStyle = 'classic' | 'unicode' | 'publisher' | 'filename';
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
}
export interface MarkdownConfig {
    /** remark plugins, each alone or as `[plugin, options]`. */
    plugins: unknown[];
    highlight: boolean;
    math: boolean;
    alerts: boolean;
}
export interface GitConfig {
    workflow: 'branch' | 'commit' | 'off';
    /** Detected when unset. */
    base?: string;
    remote: string;
    push: boolean;
    squash: boolean;
    dates: boolean;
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
    sitemap?: boolean;
    search?: boolean;
    links?: boolean;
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
    sitemap: boolean;
    search: boolean;
    /** Undefined: only in the posts that have a folder to themselves. */
    links?: boolean;
    markdown: MarkdownConfig;
    git: GitConfig;
}
