/** Maven and Gradle projects. */
import { inFolder, type Files } from './files';
import { GIVEN_PORT, main } from './jars';

export const pom = (artifactId: string, rest = '') =>
  `<project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>${artifactId}</artifactId><version>1.0</version>${rest}</project>`;

const plugin = (name: string, version: string, rest = '') =>
  `<plugin><artifactId>maven-${name}-plugin</artifactId><version>${version}</version>${rest}</plugin>`;

const PARENT =
  '<parent><groupId>example</groupId><artifactId>shop</artifactId><version>1.0</version></parent>';
const ON_CORE =
  '<dependencies><dependency><groupId>example</groupId><artifactId>core</artifactId><version>1.0</version></dependency></dependencies>';

export const teaSource = (tea: string): Files => ({
  'src/main/java/core/Tea.java': `package core;\npublic class Tea {\n  public static String name() { return ${tea}; }\n}`,
});

const TEA_PAGE = { 'src/main/webapp/index.jsp': '<%= core.Tea.name() %>' };

/** A library `core`, and a WAR that uses it for each of `wars`. */
export function mavenShop(...wars: string[]): Files {
  const modules = ['core', ...wars].map((name) => `<module>${name}</module>`).join('');
  const plugins = [
    plugin('compiler', '3.13.0'),
    plugin('war', '3.4.0', '<configuration><failOnMissingWebXml>false</failOnMissingWebXml></configuration>'),
  ];
  return Object.assign(
    {
      'pom.xml': pom(
        'shop',
        `<packaging>pom</packaging><modules>${modules}</modules>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <build><pluginManagement><plugins>${plugins.join('')}</plugins></pluginManagement></build>`,
      ),
      ...inFolder('core', { 'pom.xml': pom('core', PARENT), ...teaSource('"assam"') }),
    },
    ...wars.map((name) =>
      inFolder(name, { 'pom.xml': pom(name, `${PARENT}<packaging>war</packaging>${ON_CORE}`), ...TEA_PAGE }),
    ),
  );
}

/** A library `core`, a WAR `web` that uses it, and an executable jar `api`. */
export const gradleShop: Files = {
  'settings.gradle': "include 'core', 'web', 'api'",
  'build.gradle': "subprojects { apply plugin: 'java'; version = '1.0' }",
  ...inFolder('core', teaSource('"assam"')),
  ...inFolder('web', {
    'build.gradle': "apply plugin: 'war'\ndependencies { implementation project(':core') }",
    ...TEA_PAGE,
  }),
  'api/build.gradle': "jar { manifest { attributes 'Main-Class': 'api.Main' } }",
  'api/src/main/java/api/Main.java': `package api; import java.io.*;\n${main(`serve(${GIVEN_PORT}, exchange -> "api");`)}`,
};
