/** Spring and Spring DM, under the names that dm Server gave them. */
import { SPRING_NOTE } from '../api/repository';
import { words, type ExtDefinition } from './definition';
import { JARS } from './jars';
import { SPRING_PACKAGES } from './spring-packages';

export const SPRING_VERSION = '3.2.18.RELEASE';
/** Applications' ranges end at 3, 3.0.1, 3.1 or 3.2, or are exactly the version that dm Server came with. */
export const OLDER_SPRING_VERSIONS = ['2.5.6.A', '3.0.0.RELEASE', '3.0.7.RELEASE', '3.1.4.RELEASE'];

const LOGGING = 'org.apache.commons.logging';
const AOP_PACKAGES = words('aop intercept', 'org.aopalliance.');
const SERVLETS = ['javax.servlet', 'javax.servlet.http'];
const JSON_LIBRARIES = ['com.fasterxml.jackson', 'org.codehaus.jackson'];
const PERSISTENCE_LIBRARIES = words(`
  com.ibatis javax.jdo javax.persistence oracle.toplink org.apache.openjpa org.eclipse.persistence org.hibernate`);

type Details = Pick<ExtDefinition, 'otherNames' | 'patch' | 'imports' | 'integrations'>;

const inSpring = (names: string): string[] => words(names, 'org.springframework.');

/** Spring's modules are pinned to each other, so that none is mixed with a user's own Spring. */
function spring(
  name: string,
  artifact: keyof typeof SPRING_PACKAGES,
  modules: string,
  { imports = [], ...details }: Details = {},
): ExtDefinition {
  return {
    name: `org.springframework.${name}`,
    version: SPRING_VERSION,
    title: artifact,
    note: SPRING_NOTE,
    jar: JARS[artifact],
    otherVersions: OLDER_SPRING_VERSIONS,
    packages: inSpring(SPRING_PACKAGES[artifact]),
    bundles: modules ? inSpring(modules) : [],
    imports: [LOGGING, ...imports],
    ...details,
  };
}

export const SPRING_MODULES: readonly ExtDefinition[] = [
  spring('core', 'spring-core', '', {
    otherNames: ['org.springframework.asm'],
    imports: ['org.apache.log4j', 'org.apache.log4j.xml'],
    // Component scanning refuses class files after version 52, Java 8. This makes that 127, as Spring 4.3 has no limit.
    patch: { file: 'org/springframework/asm/ClassReader.class', from: '1034a4', to: '107fa4' },
  }),
  spring('beans', 'spring-beans', 'core', { imports: ['javax.inject'] }),
  spring('aop', 'spring-aop', 'core beans', {
    imports: [...AOP_PACKAGES, 'org.aspectj.lang'],
    integrations: ['org.aspectj'],
  }),
  spring('expression', 'spring-expression', 'core'),
  spring('context', 'spring-context', 'core beans aop expression', {
    // Spring looks for these once, so they must be there for the first application whether or not it needs them.
    imports: [
      ...AOP_PACKAGES,
      ...words('javax.ejb javax.inject javax.persistence'),
      ...inSpring('beans.factory.aspectj orm.jpa.support'),
    ],
    integrations: [
      ...words('bsh groovy javax.interceptor javax.validation javax.xml.ws org.aspectj'),
      ...words('org.codehaus.groovy org.hibernate.validator org.joda.time org.jruby'),
    ],
  }),
  spring('transaction', 'spring-tx', 'core beans aop context', {
    imports: [...AOP_PACKAGES, 'javax.ejb', 'javax.transaction'],
    integrations: ['javax.resource'],
  }),
  spring('jdbc', 'spring-jdbc', 'core beans context transaction', {
    imports: ['javax.transaction'],
    integrations: words('com.mchange org.apache.derby org.h2 org.hsqldb'),
  }),
  spring('context.support', 'spring-context-support', 'core beans context transaction jdbc', {
    imports: words('javax.activation javax.mail javax.mail.internet'),
    integrations: words('freemarker net.sf.ehcache net.sf.jasperreports org.apache.velocity org.quartz'),
  }),
  spring('oxm', 'spring-oxm', 'core beans', {
    imports: ['javax.activation'],
    integrations: words('com.thoughtworks.xstream javax.xml.bind org.apache.xmlbeans org.exolab org.jibx'),
  }),
  spring('jms', 'spring-jms', 'core beans aop context transaction oxm', {
    imports: [...AOP_PACKAGES, 'javax.jms'],
    integrations: ['javax.resource', ...JSON_LIBRARIES],
  }),
  spring('web', 'spring-web', 'core beans aop context oxm', {
    imports: [...AOP_PACKAGES, ...SERVLETS, 'javax.activation', 'org.apache.log4j'],
    integrations: [
      ...words('com.caucho com.sun.syndication javax.faces javax.jws javax.xml.bind javax.xml.ws'),
      ...words('commons.fileupload commons.httpclient http', 'org.apache.'),
      ...JSON_LIBRARIES,
    ],
  }),
  spring('web.servlet', 'spring-webmvc', 'core beans context context.support expression oxm web', {
    imports: [...SERVLETS, 'javax.activation', ...words('core fmt', 'javax.servlet.jsp.jstl.')],
    integrations: [
      ...words('com.lowagie com.sun.syndication freemarker javax.validation javax.xml.bind jxl'),
      ...words('net.sf.jasperreports org.apache.poi org.apache.tiles org.apache.velocity'),
      ...JSON_LIBRARIES,
    ],
  }),
  spring('orm', 'spring-orm', 'core beans aop context transaction jdbc web', {
    imports: [...AOP_PACKAGES, ...words('javax.persistence javax.persistence.spi javax.transaction')],
    integrations: PERSISTENCE_LIBRARIES,
  }),
  spring('aspects', 'spring-aspects', 'core beans aop context transaction orm', {
    imports: ['org.aspectj.lang', 'javax.persistence'],
    integrations: ['org.aspectj'],
  }),
];

/** Spring DM imports Spring by package, so that it also runs on a Spring 3 of the user's. */
const SPRING_FOR_DM = inSpring(`
  aop aop.framework aop.support beans beans.factory beans.factory.config beans.factory.support
  beans.factory.xml beans.propertyeditors context context.event context.support core core.enums core.io
  core.io.support core.task scheduling.timer util util.xml`).map((name) => `${name};version="[3,4)"`);

function springDm(name: 'io' | 'core' | 'extender' | 'web', details: Partial<ExtDefinition>): ExtDefinition {
  const artifact = `spring-osgi-${name}` as const;
  return {
    name: `org.springframework.osgi.${name}`,
    version: '1.2.1',
    title: artifact,
    note: 'Spring DM is no longer maintained.',
    jar: JARS[artifact],
    otherVersions: ['1.1.3'],
    packages: inSpring(SPRING_PACKAGES[artifact]),
    ...details,
    imports: [LOGGING, ...AOP_PACKAGES, ...SPRING_FOR_DM, ...(details.imports ?? [])],
  };
}

const SPRING_WEB = inSpring('ui.context ui.context.support web.context web.context.support');

const BUILD_PATH = [`com.springsource.${LOGGING}`, ...inSpring('core beans context osgi.io osgi.core')];

export const SPRING_DM: readonly ExtDefinition[] = [
  springDm('io', {}),
  springDm('core', { bundles: inSpring('osgi.io'), imports: ['org.osgi.service.cm'] }),
  springDm('extender', {
    buildPath: BUILD_PATH,
    packages: [...inSpring(SPRING_PACKAGES['spring-osgi-extender']), 'dmstudio.spring'],
    bundles: inSpring('osgi.io osgi.core'),
    // Java now wants a proxy's loader to see each type in its methods, which older applications do not import.
    integrations: PERSISTENCE_LIBRARIES,
    provides: ['osgi.extender;osgi.extender=spring.dm'],
    headers: {
      'Bundle-Activator': 'org.springframework.osgi.extender.internal.activator.ContextLoaderListener',
    },
  }),
  springDm('web', { bundles: inSpring('osgi.io osgi.core'), imports: [...SERVLETS, ...SPRING_WEB] }),
  {
    name: 'com.springsource.server.web.dm',
    version: '2.0.0',
    title: 'The web application context of dm Server and Virgo',
    buildPath: [...BUILD_PATH, ...inSpring('web osgi.web osgi.extender')],
    otherNames: ['org.eclipse.virgo.web.dm'],
    otherVersions: ['1.0.2', '2.1.1', '3.7.4'],
    packages: ['com.springsource.server.web.dm', 'org.eclipse.virgo.web.dm'],
    bundles: inSpring('osgi.io osgi.core osgi.extender osgi.web'),
    imports: [LOGGING, ...SERVLETS, ...SPRING_FOR_DM, ...SPRING_WEB],
  },
];
