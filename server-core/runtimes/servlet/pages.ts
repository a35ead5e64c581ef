/** Tells which of a WAR's files are read as they are asked for, and so can be replaced while it runs. */
import { readdir } from 'node:fs/promises';
import path from 'node:path';

const JSP = /\.(jsp[xf]?|tagx?)$/i;
const STATIC_FILE = /\.(html?|css|m?js|map|png|jpe?g|gif|svg|ico|webp|avif|woff2?|ttf|otf)$/i;
const PRIVATE_FOLDER = /^(WEB|META)-INF\//i;
const CLASS_PATH = /^WEB-INF\/(classes|lib)\//i;
/** Template engines and asset bundlers keep what they have made of a file, and would go on serving that. */
const CACHING_LIBRARY =
  /thymeleaf|freemarker|velocity|wicket|pebble|mustache|handlebars|tapestry|wro4j|jawr/i;

/** The result takes a path in the WAR, with `/`. */
export async function pageTestFor(war: string): Promise<(entry: string) => boolean> {
  const libraries = await readdir(path.join(war, 'WEB-INF', 'lib')).catch(() => []);
  const readsStaticFilesAfresh = !libraries.some((name) => CACHING_LIBRARY.test(name));
  return (entry) =>
    JSP.test(entry)
      ? !CLASS_PATH.test(entry)
      : readsStaticFilesAfresh && STATIC_FILE.test(entry) && !PRIVATE_FOLDER.test(entry);
}
