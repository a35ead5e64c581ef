/** The packages of Spring, and the public ones of Spring DM, below `org.springframework`, by Maven artifact. */
export const SPRING_PACKAGES = {
  'spring-core': `
    asm asm.commons asm.signature asm.util cglib cglib.beans cglib.core cglib.proxy cglib.reflect
    cglib.transform cglib.transform.impl cglib.util core core.annotation core.convert core.convert.converter
    core.convert.support core.enums core.env core.io core.io.support core.serializer core.serializer.support
    core.style core.task core.task.support core.type core.type.classreading core.type.filter util
    util.comparator util.xml`,
  'spring-beans': `
    beans beans.annotation beans.factory beans.factory.access beans.factory.access.el
    beans.factory.annotation beans.factory.config beans.factory.parsing beans.factory.serviceloader
    beans.factory.support beans.factory.wiring beans.factory.xml beans.propertyeditors beans.support`,
  'spring-aop': `
    aop aop.aspectj aop.aspectj.annotation aop.aspectj.autoproxy aop.config aop.framework
    aop.framework.adapter aop.framework.autoproxy aop.framework.autoproxy.target aop.interceptor aop.scope
    aop.support aop.support.annotation aop.target aop.target.dynamic`,
  'spring-expression': `
    expression expression.common expression.spel expression.spel.ast expression.spel.standard
    expression.spel.support`,
  'spring-context': `
    cache cache.annotation cache.concurrent cache.config cache.interceptor cache.support context
    context.access context.annotation context.config context.event context.expression context.i18n
    context.support context.weaving ejb.access ejb.config ejb.interceptor ejb.support format
    format.annotation format.datetime format.datetime.joda format.number format.support
    instrument.classloading instrument.classloading.glassfish instrument.classloading.jboss
    instrument.classloading.oc4j instrument.classloading.weblogic instrument.classloading.websphere jmx
    jmx.access jmx.export jmx.export.annotation jmx.export.assembler jmx.export.metadata jmx.export.naming
    jmx.export.notification jmx.support jndi jndi.support remoting remoting.rmi remoting.soap
    remoting.support scheduling scheduling.annotation scheduling.backportconcurrent scheduling.concurrent
    scheduling.config scheduling.support scheduling.timer scripting scripting.bsh scripting.config
    scripting.groovy scripting.jruby scripting.support stereotype ui ui.context ui.context.support
    validation validation.annotation validation.beanvalidation validation.support`,
  'spring-context-support': `
    cache.ehcache cache.jcache cache.transaction mail mail.javamail scheduling.commonj scheduling.quartz
    ui.freemarker ui.jasperreports ui.velocity`,
  'spring-tx': `
    dao dao.annotation dao.support jca.cci jca.cci.connection jca.cci.core jca.cci.core.support
    jca.cci.object jca.context jca.endpoint jca.support jca.work jca.work.glassfish jca.work.jboss
    transaction transaction.annotation transaction.config transaction.interceptor transaction.jta
    transaction.support`,
  'spring-jdbc': `
    jdbc jdbc.config jdbc.core jdbc.core.metadata jdbc.core.namedparam jdbc.core.simple jdbc.core.support
    jdbc.datasource jdbc.datasource.embedded jdbc.datasource.init jdbc.datasource.lookup jdbc.object
    jdbc.support jdbc.support.incrementer jdbc.support.lob jdbc.support.nativejdbc jdbc.support.rowset
    jdbc.support.xml`,
  'spring-orm': `
    orm orm.hibernate3 orm.hibernate3.annotation orm.hibernate3.support orm.hibernate4
    orm.hibernate4.support orm.ibatis orm.ibatis.support orm.jdo orm.jdo.support orm.jpa
    orm.jpa.persistenceunit orm.jpa.support orm.jpa.vendor`,
  'spring-oxm': `
    oxm oxm.castor oxm.config oxm.jaxb oxm.jibx oxm.mime oxm.support oxm.xmlbeans oxm.xstream`,
  'spring-jms': `
    jms jms.config jms.connection jms.core jms.core.support jms.listener jms.listener.adapter
    jms.listener.endpoint jms.remoting jms.support jms.support.converter jms.support.destination`,
  'spring-web': `
    http http.client http.client.support http.converter http.converter.feed http.converter.json
    http.converter.support http.converter.xml http.server remoting.caucho remoting.httpinvoker
    remoting.jaxrpc remoting.jaxws web web.accept web.bind web.bind.annotation web.bind.annotation.support
    web.bind.support web.client web.client.support web.context web.context.request web.context.request.async
    web.context.support web.filter web.jsf web.jsf.el web.method web.method.annotation web.method.support
    web.multipart web.multipart.commons web.multipart.support web.util`,
  'spring-webmvc': `
    web.servlet web.servlet.config web.servlet.config.annotation web.servlet.handler web.servlet.i18n
    web.servlet.mvc web.servlet.mvc.annotation web.servlet.mvc.condition web.servlet.mvc.method
    web.servlet.mvc.method.annotation web.servlet.mvc.multiaction web.servlet.mvc.support
    web.servlet.resource web.servlet.support web.servlet.tags web.servlet.tags.form web.servlet.theme
    web.servlet.view web.servlet.view.document web.servlet.view.feed web.servlet.view.freemarker
    web.servlet.view.jasperreports web.servlet.view.json web.servlet.view.tiles2 web.servlet.view.tiles3
    web.servlet.view.velocity web.servlet.view.xml web.servlet.view.xslt`,
  'spring-aspects': `
    beans.factory.aspectj cache.aspectj context.annotation.aspectj mock.staticmock orm.jpa.aspectj
    scheduling.aspectj transaction.aspectj`,
  'spring-osgi-io': `
    osgi.io`,
  'spring-osgi-core': `
    osgi.bundle osgi.compendium.cm osgi.compendium.config osgi.config osgi.context osgi.context.event
    osgi.context.support osgi.service osgi.service.exporter osgi.service.exporter.support
    osgi.service.importer osgi.service.importer.event osgi.service.importer.support osgi.util`,
  'spring-osgi-extender': `
    osgi.extender osgi.extender.event osgi.extender.support osgi.extender.support.scanning`,
  'spring-osgi-web': `
    osgi.web.context.support`,
};
