/**
 * Spring 2.5 and earlier look for "1.5.", "1.6." or "1.7." in `java.version`. They take any later Java for 1.4, and turn
 * their annotations off. A suffix cures that, but for the whole JVM.
 */
import { readOrEmpty, type Contents } from '../contents/contents';

export const OLD_SPRING_VERSION_SUFFIX = '-1.7.0';

const SPRING_CORE = /^WEB-INF\/lib\/(spring|spring-core|org\.springframework\.core)(-[12]\.[^/]*)?\.jar$/;
const VERSION_CHECK = 'org/springframework/core/JdkVersion.class';

export async function hasOldSpring(contents: Contents): Promise<boolean> {
  for (const name of (await contents.list()).filter((each) => SPRING_CORE.test(each))) {
    const check = await contents
      .enter({ name, isFolder: false }, (jar) => readOrEmpty(jar, VERSION_CHECK))
      .catch(() => undefined);
    // Spring 3 has this class too, but takes an unknown Java for 5 or later.
    if (check?.includes('isAtLeastJava14') && !check.includes('Ljava/lang/Deprecated;')) return true;
  }
  return false;
}
