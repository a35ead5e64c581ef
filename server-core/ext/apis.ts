/** The APIs and small libraries that dm Server came with, under its names for them. */
import { words, type ExtDefinition } from './definition';
import { JARS } from './jars';

const JSTL = words('core fmt sql tlv', 'javax.servlet.jsp.jstl.');
const JSP = words('jsp jsp.el jsp.tagext', 'javax.servlet.');
const SERVLETS_AND_JSP = ['javax.servlet', 'javax.servlet.http', ...JSP];
const TO_THE_TRACE = "It writes to the application's trace, and reads no configuration of its own.";

type Details = Omit<ExtDefinition, 'name' | 'otherNames'>;

/** SpringSource put its own prefix before each name, and Virgo took it off again. */
function repackaged(name: string, details: Details): ExtDefinition {
  return { name: `com.springsource.${name}`, otherNames: [name], ...details };
}

/** A name for packages that the system bundle exports. */
function ofTomcat(name: string, title: string, versions: string, packages: readonly string[]): ExtDefinition {
  const [version = '', ...otherVersions] = words(versions);
  return repackaged(name, {
    version,
    otherVersions,
    title,
    note: "It is another name for Tomcat 9's own classes.",
    reexports: packages,
    headers: { 'Require-Bundle': 'system.bundle;visibility:=reexport' },
  });
}

export const AOP_ALLIANCE = repackaged('org.aopalliance', {
  version: '1.0.0',
  title: 'AOP Alliance',
  jar: JARS.aopalliance,
  packages: words('aop intercept', 'org.aopalliance.'),
});

export const ASPECTJ: ExtDefinition = {
  name: 'com.springsource.org.aspectj.weaver',
  otherNames: words('com.springsource.org.aspectj.runtime org.aspectj.runtime org.aspectj.weaver'),
  // 1.9.24 cannot weave at load time unless it is on the JVM's own class path.
  version: '1.9.20',
  otherVersions: ['1.6.12'],
  title: 'AspectJ',
  jar: JARS.aspectjweaver,
  packages: words(
    `apache.bcel apache.bcel.classfile apache.bcel.classfile.annotation apache.bcel.generic apache.bcel.util
    asm asm.internal bridge bridge.context internal.lang.annotation internal.lang.reflect lang lang.annotation
    lang.internal.lang lang.reflect runtime runtime.internal runtime.internal.cflowstack runtime.reflect util
    weaver weaver.ast weaver.bcel weaver.internal.tools weaver.loadtime weaver.loadtime.definition weaver.ltw
    weaver.patterns weaver.reflect weaver.tools`,
    'org.aspectj.',
  ),
};

export const APIS: readonly ExtDefinition[] = [
  AOP_ALLIANCE,
  ASPECTJ,
  repackaged('org.apache.commons.logging', {
    version: '1.1.1',
    otherVersions: ['1.0.4', '1.2.0'],
    title: 'Commons Logging, over SLF4J',
    note: TO_THE_TRACE,
    jar: JARS['jcl-over-slf4j'],
    packages: ['org.apache.commons.logging', 'org.apache.commons.logging.impl'],
  }),
  repackaged('org.apache.log4j', {
    version: '1.2.17',
    otherVersions: ['1.2.15'],
    title: 'Log4j 1, over SLF4J',
    note: TO_THE_TRACE,
    jar: JARS['log4j-over-slf4j'],
    packages: words('log4j log4j.helpers log4j.spi log4j.xml', 'org.apache.'),
  }),
  repackaged('javax.servlet.jsp.jstl', {
    version: '1.1.2',
    otherVersions: ['1.2.0'],
    title: 'JSTL API',
    jar: JARS.jstl,
    packages: JSTL,
    imports: SERVLETS_AND_JSP,
  }),
  repackaged('org.apache.taglibs.standard', {
    version: '1.1.2',
    title: 'JSTL tag libraries',
    jar: JARS.standard,
    packages: [
      'org.apache.taglibs.standard',
      ...words(
        `extra.spath functions lang.jstl lang.jstl.parser lang.support resources tag.common.core tag.common.fmt
        tag.common.sql tag.common.xml tag.el.core tag.el.fmt tag.el.sql tag.el.xml tag.rt.core tag.rt.fmt
        tag.rt.sql tag.rt.xml tei tlv`,
        'org.apache.taglibs.standard.',
      ),
    ],
    imports: [...SERVLETS_AND_JSP, ...JSTL],
    integrations: ['org.apache.xalan', 'org.apache.xml', 'org.apache.xpath'],
    // A JSP that uses the tags is compiled against the API, which dm Server gave every web application.
    reexports: JSTL,
  }),
  repackaged('javax.mail', {
    version: '1.5.6',
    otherVersions: ['1.4.1'],
    title: 'JavaMail',
    jar: JARS['javax.mail'],
    packages: [
      ...words('mail mail.event mail.internet mail.search mail.util', 'javax.'),
      ...words('handlers iap imap imap.protocol pop3 smtp util', 'com.sun.mail.'),
    ],
    imports: ['javax.activation'],
  }),
  repackaged('javax.activation', {
    version: '1.1.1',
    title: 'JavaBeans Activation',
    jar: JARS.activation,
    packages: ['javax.activation'],
    integrations: ['com.sun.mail.handlers'],
  }),
  repackaged('javax.inject', {
    version: '1.0.0',
    title: 'Dependency Injection for Java',
    jar: JARS['javax.inject'],
    packages: ['javax.inject'],
  }),
  repackaged('javax.persistence', {
    version: '2.2.0',
    otherVersions: ['1.0.0', '1.1.0', '2.0.0', '2.1.0'],
    title: 'Java Persistence API',
    jar: JARS['javax.persistence-api'],
    // EclipseLink asks for the attribute.
    packages: words('persistence persistence.criteria persistence.metamodel persistence.spi', 'javax.').map(
      (name) => `${name}@2.2;jpa=2.2`,
    ),
  }),
  repackaged('javax.transaction', {
    version: '1.1.0',
    otherVersions: ['1.0.1'],
    title: 'Java Transaction API',
    jar: JARS['geronimo-jta_1.1_spec'],
    packages: ['javax.transaction'],
    imports: ['javax.transaction.xa'],
  }),
  repackaged('javax.jms', {
    version: '1.1.0',
    title: 'Java Message Service API',
    jar: JARS['geronimo-jms_1.1_spec'],
    packages: ['javax.jms'],
  }),
  repackaged('javax.ejb', {
    version: '3.0.0',
    title: 'Enterprise JavaBeans API',
    jar: JARS['geronimo-ejb_3.0_spec'],
    packages: ['javax.ejb', 'javax.ejb.spi'],
    imports: ['javax.transaction'],
  }),
  ofTomcat(
    'javax.servlet',
    'Servlet API',
    '4.0.0 2.4.0 2.5.0 3.0.0 3.1.0',
    words('servlet servlet.annotation servlet.descriptor servlet.http', 'javax.'),
  ),
  ofTomcat('javax.servlet.jsp', 'JSP API', '2.3.0 2.0.0 2.1.0 2.2.0', JSP),
  ofTomcat('javax.el', 'Expression Language API', '3.0.0 1.0.0 2.2.0', ['javax.el']),
  ofTomcat('org.apache.el', 'Expression Language', '9.0.0 6.0.20 7.0.0', ['javax.el']),
  ofTomcat(
    'javax.annotation',
    'Common Annotations',
    '1.3.0 1.0.0 1.1.0',
    words('annotation annotation.security', 'javax.'),
  ),
];
