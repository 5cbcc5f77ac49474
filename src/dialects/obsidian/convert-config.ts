import type { UserConfig } from '../../config/config.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { readText } from '../../fs/read-text.js';
import { languageTag, siteUrl, type OldSite } from '../old-site.js';
import { firstExisting, readConfigFile } from '../read-config-file.js';
import { isHidden } from '../site-files.js';
import { asTable, asText, asTexts, withoutEmpty, type Table } from '../values.js';

const TEMPLATE_SETTINGS = [
  ['templates.json', 'folder'],
  ['plugins/templater-obsidian/data.json', 'templates_folder'],
] as const;

/** Undefined when there is neither a Quartz site nor a vault. */
export function convertVaultConfig(files: ProjectFiles): OldSite | undefined {
  const quartzFile = firstExisting(files, ['quartz.config.yaml', 'quartz.config.ts']);
  if (quartzFile) return convertQuartzConfig(files, quartzFile);
  if (files.list('.obsidian').length === 0) return undefined;

  const notes = files.list('.', isHidden).filter((path) => path.endsWith('.md') && !isHidden(path));
  const explicitPublish = notes.some((path) =>
    /^publish: *["']?true/m.test(files.read(path)?.toString('utf8', 0, 4096) ?? ''),
  );
  const templateFolders = TEMPLATE_SETTINGS.map(
    ([file, key]) => readConfigFile(files, `.obsidian/${file}`)[key],
  );
  const config: UserConfig = {
    dialect: 'obsidian',
    site: {},
    published: '.',
    static: false,
    exclude: [...new Set(asTexts(templateFolders))],
    git: { dates: true },
    dialectSettings: withoutEmpty({ explicitPublish: explicitPublish || undefined }),
  };
  const allArePublic = {
    message: 'every note of the vault will be public',
    remedy:
      'Before you push, name private folders under exclude in talc.config.js, or give a note "publish: false".',
  };
  return { tool: 'Obsidian', config, notes: explicitPublish ? [] : [allArePublic] };
}

function convertQuartzConfig(files: ProjectFiles, file: string): OldSite {
  const text = (readText(files, file, () => {}) ?? '').replace(/^\s*(\/\/|#).*/gm, '');
  const old = file.endsWith('.ts')
    ? literalSettings(text)
    : asTable(readConfigFile(files, file).configuration);
  const config: UserConfig = {
    dialect: 'obsidian',
    site: withoutEmpty({
      title: asText(old.pageTitle),
      url: siteUrl(files, old.baseUrl, 'CNAME'),
      language: languageTag(old.locale),
    }),
    published: 'content',
    exclude: asTexts(old.ignorePatterns).map((pattern) => `content/${pattern}`),
    markdown: { typography: true },
    git: { dates: true },
    dialectSettings: withoutEmpty({
      quartz: true,
      explicitPublish: /ExplicitPublish\(|explicit-publish\s+enabled: true/.test(text) || undefined,
    }),
  };
  return { tool: 'Quartz', config, notes: [] };
}

/** Quartz's config is TypeScript, which is never run. Its settings are plain strings and lists of them. */
function literalSettings(code: string): Table {
  const settings = code.matchAll(/\b(pageTitle|baseUrl|locale|ignorePatterns): *(\[[^\]]*\]|.*)/g);
  return Object.fromEntries(
    [...settings].reverse().map(([, key = '', value = '']) => {
      const strings = [...value.matchAll(/(["'`])(.*?)\1/g)].map((match) => match[2]);
      return [key, value.startsWith('[') ? strings : strings[0]];
    }),
  );
}
