/** Bundles with Spring and Blueprint contexts. */
import { bundleFiles } from './bundles';
import type { Files } from './files';
import { published } from './java';
import type { TestServer } from './test-server';

const SCHEMAS = {
  osgi: 'osgi',
  osgix: 'osgi-compendium',
  context: 'context',
  tx: 'tx',
  aop: 'aop',
  mvc: 'mvc',
};
const SPRING = 'http://www.springframework.org/schema';

/** Declares only the namespaces that the beans use, since Spring would look for another's schema on the network. */
export function beansXml(beans: string) {
  const used = Object.entries(SCHEMAS).filter(([prefix]) => beans.includes(`<${prefix}:`));
  const locations = ['beans', ...used.map(([, name]) => name)].map(
    (name) => `${SPRING}/${name} ${SPRING}/${name}/spring-${name}.xsd`,
  );
  return `<beans xmlns="${SPRING}/beans" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    ${used.map(([prefix, name]) => `xmlns:${prefix}="${SPRING}/${name}"`).join(' ')}
    xsi:schemaLocation="${locations.join(' ')}">\n${beans}\n</beans>`;
}

export const springBundle = (identity: string, beans: string, headers = {}, files: Files = {}) =>
  bundleFiles(identity, headers, { 'META-INF/spring/context.xml': beansXml(beans), ...files });

export const blueprintBundle = (identity: string, beans: string, headers = {}, files: Files = {}) =>
  bundleFiles(identity, headers, {
    'OSGI-INF/blueprint/context.xml': `<blueprint xmlns="http://www.osgi.org/xmlns/blueprint/v1.0.0"
      xmlns:cm="http://aries.apache.org/blueprint/xmlns/blueprint-cm/v1.1.0">${beans}</blueprint>`,
    ...files,
  });

export const SPRING_LIBRARY = { 'Import-Library': 'org.springframework.spring;version="[2.5,3)"' };

export const webModule = (name: string, beans: string, headers = {}, files: Files = {}) =>
  springBundle(
    name,
    beans,
    { 'Module-Type': 'Web', 'Web-ContextPath': `/${name}`, ...SPRING_LIBRARY, ...headers },
    files,
  );

/** Publishes the text as a service of that interface. */
export const publishing = (text: string, type = 'CharSequence', properties = '') =>
  `<osgi:service interface="java.lang.${type}">${properties}
    <bean class="java.lang.String"><constructor-arg value="${text}"/></bean></osgi:service>`;

/** Prints the bean as the context starts. */
export const printing = (bean: string) =>
  `<bean class="org.springframework.beans.factory.config.MethodInvokingFactoryBean">
    <property name="targetObject" value="#{T(System).out}"/><property name="targetMethod" value="println"/>
    <property name="arguments" value="#{'got ' + ${bean}.toString()}"/></bean>`;

/** Refers to a service of that interface, and prints it. */
export const consuming = (type = 'CharSequence', attributes = '') =>
  `<osgi:reference id="it" interface="java.lang.${type}" ${attributes}/>${printing('it')}`;

export const printed = (server: TestServer) => server.output().filter((line) => line.startsWith('got '));

export const bundleNames = async (server: TestServer) =>
  (await server.act('listBundles', {})).map(({ name }) => name);

/** Spring's jars, to compile against. */
export const springJars = (...modules: string[]) =>
  published(...modules.map((name) => `org.springframework:spring-${name}:3.2.18.RELEASE`));
