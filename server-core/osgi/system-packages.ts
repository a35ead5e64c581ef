/** The packages that the modules of OpenJDK 17 export to everyone. */
export const JDK_PACKAGES = `
  com.sun.jarsigner com.sun.java.accessibility.util com.sun.jdi com.sun.jdi.connect com.sun.jdi.connect.spi
  com.sun.jdi.event com.sun.jdi.request com.sun.management com.sun.net.httpserver com.sun.net.httpserver.spi
  com.sun.nio.file com.sun.nio.sctp com.sun.security.auth com.sun.security.auth.callback
  com.sun.security.auth.login com.sun.security.auth.module com.sun.security.jgss com.sun.source.doctree
  com.sun.source.tree com.sun.source.util com.sun.tools.attach com.sun.tools.attach.spi com.sun.tools.javac
  com.sun.tools.jconsole java.applet java.awt java.awt.color java.awt.datatransfer java.awt.desktop
  java.awt.dnd java.awt.event java.awt.font java.awt.geom java.awt.im java.awt.im.spi java.awt.image
  java.awt.image.renderable java.awt.print java.beans java.beans.beancontext java.io java.lang
  java.lang.annotation java.lang.constant java.lang.instrument java.lang.invoke java.lang.management
  java.lang.module java.lang.ref java.lang.reflect java.lang.runtime java.math java.net java.net.http
  java.net.spi java.nio java.nio.channels java.nio.channels.spi java.nio.charset java.nio.charset.spi
  java.nio.file java.nio.file.attribute java.nio.file.spi java.rmi java.rmi.dgc java.rmi.registry
  java.rmi.server java.security java.security.cert java.security.interfaces java.security.spec java.sql
  java.text java.text.spi java.time java.time.chrono java.time.format java.time.temporal java.time.zone
  java.util java.util.concurrent java.util.concurrent.atomic java.util.concurrent.locks java.util.function
  java.util.jar java.util.logging java.util.prefs java.util.random java.util.regex java.util.spi
  java.util.stream java.util.zip javax.accessibility javax.annotation.processing javax.crypto
  javax.crypto.interfaces javax.crypto.spec javax.imageio javax.imageio.event javax.imageio.metadata
  javax.imageio.plugins.bmp javax.imageio.plugins.jpeg javax.imageio.plugins.tiff javax.imageio.spi
  javax.imageio.stream javax.lang.model javax.lang.model.element javax.lang.model.type javax.lang.model.util
  javax.management javax.management.loading javax.management.modelmbean javax.management.monitor
  javax.management.openmbean javax.management.relation javax.management.remote javax.management.remote.rmi
  javax.management.timer javax.naming javax.naming.directory javax.naming.event javax.naming.ldap
  javax.naming.ldap.spi javax.naming.spi javax.net javax.net.ssl javax.print javax.print.attribute
  javax.print.attribute.standard javax.print.event javax.rmi.ssl javax.script javax.security.auth
  javax.security.auth.callback javax.security.auth.kerberos javax.security.auth.login
  javax.security.auth.spi javax.security.auth.x500 javax.security.cert javax.security.sasl javax.smartcardio
  javax.sound.midi javax.sound.midi.spi javax.sound.sampled javax.sound.sampled.spi javax.sql
  javax.sql.rowset javax.sql.rowset.serial javax.sql.rowset.spi javax.swing javax.swing.border
  javax.swing.colorchooser javax.swing.event javax.swing.filechooser javax.swing.plaf javax.swing.plaf.basic
  javax.swing.plaf.metal javax.swing.plaf.multi javax.swing.plaf.nimbus javax.swing.plaf.synth
  javax.swing.table javax.swing.text javax.swing.text.html javax.swing.text.html.parser javax.swing.text.rtf
  javax.swing.tree javax.swing.undo javax.tools javax.transaction.xa javax.xml javax.xml.catalog
  javax.xml.crypto javax.xml.crypto.dom javax.xml.crypto.dsig javax.xml.crypto.dsig.dom
  javax.xml.crypto.dsig.keyinfo javax.xml.crypto.dsig.spec javax.xml.datatype javax.xml.namespace
  javax.xml.parsers javax.xml.stream javax.xml.stream.events javax.xml.stream.util javax.xml.transform
  javax.xml.transform.dom javax.xml.transform.sax javax.xml.transform.stax javax.xml.transform.stream
  javax.xml.validation javax.xml.xpath jdk.dynalink jdk.dynalink.beans jdk.dynalink.linker
  jdk.dynalink.linker.support jdk.dynalink.support jdk.javadoc.doclet jdk.jfr jdk.jfr.consumer jdk.jshell
  jdk.jshell.execution jdk.jshell.spi jdk.jshell.tool jdk.management.jfr jdk.net jdk.nio jdk.nio.mapmode
  jdk.security.jarsigner jdk.swing.interop netscape.javascript org.ietf.jgss org.w3c.dom
  org.w3c.dom.bootstrap org.w3c.dom.css org.w3c.dom.events org.w3c.dom.html org.w3c.dom.ls
  org.w3c.dom.ranges org.w3c.dom.stylesheets org.w3c.dom.traversal org.w3c.dom.views org.w3c.dom.xpath
  org.xml.sax org.xml.sax.ext org.xml.sax.helpers sun.misc sun.reflect`;

/** The Export-Package of Equinox 3.18.200, as `name` or `name@version`. */
export const FRAMEWORK_PACKAGES = `
  org.eclipse.core.runtime.adaptor org.eclipse.core.runtime.internal.adaptor org.eclipse.equinox.log@1.1
  org.eclipse.osgi.container@1.6 org.eclipse.osgi.container.builders@1.0
  org.eclipse.osgi.container.namespaces@1.0 org.eclipse.osgi.framework.console@1.1
  org.eclipse.osgi.framework.eventmgr@1.2 org.eclipse.osgi.framework.internal.reliablefile
  org.eclipse.osgi.framework.log@1.1 org.eclipse.osgi.framework.util org.eclipse.osgi.internal.debug
  org.eclipse.osgi.internal.framework org.eclipse.osgi.internal.hookregistry
  org.eclipse.osgi.internal.loader org.eclipse.osgi.internal.loader.buddy
  org.eclipse.osgi.internal.loader.classpath org.eclipse.osgi.internal.loader.sources
  org.eclipse.osgi.internal.location org.eclipse.osgi.internal.messages
  org.eclipse.osgi.internal.provisional.service.security@1.0.0
  org.eclipse.osgi.internal.provisional.verifier org.eclipse.osgi.internal.service.security
  org.eclipse.osgi.internal.serviceregistry org.eclipse.osgi.internal.signedcontent
  org.eclipse.osgi.internal.url org.eclipse.osgi.launch@1.1 org.eclipse.osgi.report.resolution@1.0
  org.eclipse.osgi.service.datalocation@1.4.0 org.eclipse.osgi.service.debug@1.2
  org.eclipse.osgi.service.environment@1.4 org.eclipse.osgi.service.localization@1.1
  org.eclipse.osgi.service.pluginconversion@1.0 org.eclipse.osgi.service.resolver@1.6
  org.eclipse.osgi.service.runnable@1.1 org.eclipse.osgi.service.security@1.0
  org.eclipse.osgi.service.urlconversion@1.0 org.eclipse.osgi.signedcontent@1.1 org.eclipse.osgi.storage
  org.eclipse.osgi.storage.bundlefile org.eclipse.osgi.storage.url.reference
  org.eclipse.osgi.storagemanager@1.0 org.eclipse.osgi.util@1.1 org.osgi.dto@1.1.1 org.osgi.framework@1.10
  org.osgi.framework.connect@1.0 org.osgi.framework.dto@1.8 org.osgi.framework.hooks.bundle@1.1
  org.osgi.framework.hooks.resolver@1.0 org.osgi.framework.hooks.service@1.1
  org.osgi.framework.hooks.weaving@1.1 org.osgi.framework.launch@1.2 org.osgi.framework.namespace@1.2
  org.osgi.framework.startlevel@1.0 org.osgi.framework.startlevel.dto@1.0 org.osgi.framework.wiring@1.2
  org.osgi.framework.wiring.dto@1.3 org.osgi.resource@1.0.1 org.osgi.resource.dto@1.0.1
  org.osgi.service.condition@1.0 org.osgi.service.condpermadmin@1.1.2 org.osgi.service.log@1.5
  org.osgi.service.log.admin@1.0 org.osgi.service.packageadmin@1.2.1 org.osgi.service.permissionadmin@1.2.1
  org.osgi.service.resolver@1.1.1 org.osgi.service.startlevel@1.1.1 org.osgi.service.url@1.0.1
  org.osgi.util.tracker@1.5.3`;

/** The services that Equinox declares. */
export const FRAMEWORK_SERVICES = `
  org.eclipse.equinox.log.ExtendedLogReaderService org.eclipse.equinox.log.ExtendedLogService
  org.eclipse.osgi.framework.log.FrameworkLog org.eclipse.osgi.service.datalocation.Location
  org.eclipse.osgi.service.debug.DebugOptions org.eclipse.osgi.service.environment.EnvironmentInfo
  org.eclipse.osgi.service.localization.BundleLocalization org.eclipse.osgi.service.security.TrustEngine
  org.eclipse.osgi.service.urlconversion.URLConverter org.eclipse.osgi.signedcontent.SignedContentFactory
  org.osgi.service.condition.Condition org.osgi.service.condpermadmin.ConditionalPermissionAdmin
  org.osgi.service.log.LogReaderService org.osgi.service.log.LogService org.osgi.service.log.LoggerFactory
  org.osgi.service.log.admin.LoggerAdmin org.osgi.service.packageadmin.PackageAdmin
  org.osgi.service.permissionadmin.PermissionAdmin org.osgi.service.resolver.Resolver
  org.osgi.service.startlevel.StartLevel`;
