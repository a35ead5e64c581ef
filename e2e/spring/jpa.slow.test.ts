import { expect, test } from 'vitest';
import { bundleFiles, parFiles } from '../support/bundles';
import { inFolder } from '../support/files';
import { compile, lacksJdk, published } from '../support/java';
import { folderNamed } from '../support/scratch';
import { printed, printing, springBundle, springJars, SPRING_LIBRARY } from '../support/spring';
import { startServer } from '../support/test-server';

const ECLIPSELINK = [
  ...['core', 'jpa', 'jpa.jpql', 'antlr'].map((name) => `${name}:2.7.15`),
  'asm:9.7.0',
].map((each) => `org.eclipse.persistence:org.eclipse.persistence.${each}`);

const BEANS = `<context:load-time-weaver/><context:annotation-config/><tx:annotation-driven/>
  <bean id="data" class="org.springframework.jdbc.datasource.SimpleDriverDataSource">
    <property name="driverClass" value="org.h2.Driver"/><property name="url" value="jdbc:h2:mem:teas;DB_CLOSE_DELAY=-1"/></bean>
  <bean id="factory" class="org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean">
    <property name="dataSource" ref="data"/>
    <property name="jpaVendorAdapter"><bean class="org.springframework.orm.jpa.vendor.EclipseLinkJpaVendorAdapter">
      <property name="generateDdl" value="true"/></bean></property></bean>
  <bean id="transactionManager" class="org.springframework.orm.jpa.JpaTransactionManager">
    <property name="entityManagerFactory" ref="factory"/></bean>
  <bean id="store" class="store.Store"/>${printing('store.get()')}`;

test.skipIf(lacksJdk())(
  'JPA on EclipseLink stores an entity of another member, which is woven as it loads, also after a redeploy and an undeploy',
  { timeout: 300_000 },
  async () => {
    const classes = await compile(
      {
        'model.Tea':
          '@javax.persistence.Entity public class Tea { @javax.persistence.Id public String name = UUID.randomUUID().toString(); }',
        'store.Store': `public class Store implements java.util.function.Supplier<String> {
          @javax.persistence.PersistenceContext javax.persistence.EntityManager entities;
          @org.springframework.transaction.annotation.Transactional public String get() {
            entities.persist(new model.Tea());
            boolean isWoven = Arrays.toString(model.Tea.class.getInterfaces()).contains("PersistenceWeaved");
            return entities.createQuery("select count(t) from Tea t").getSingleResult() + " woven " + isWoven;
          }
        }`,
      },
      { ...(await springJars('tx')), ...(await published('javax.persistence:javax.persistence-api:2.2')) },
    );
    const server = await startServer({
      'config/repository.config': 'repositories: { m: { searchPattern: "maven/**/{bundle}.jar" } }',
      ...inFolder('maven', await published(...ECLIPSELINK, 'com.h2database:h2:2.3.232')),
    });
    const model = bundleFiles(
      'model',
      { 'Export-Package': 'model', 'Import-Package': 'javax.persistence' },
      classes('model'),
    );
    const store = springBundle(
      'store',
      BEANS,
      {
        ...SPRING_LIBRARY,
        'Import-Bundle': 'org.eclipse.persistence.jpa',
        'Import-Package': 'model,javax.persistence,org.h2',
      },
      {
        ...classes('store'),
        'META-INF/persistence.xml': `<persistence xmlns="http://java.sun.com/xml/ns/persistence" version="1.0">
          <persistence-unit name="teas"><class>model.Tea</class></persistence-unit></persistence>`,
      },
    );
    const folder = folderNamed('teas.par', parFiles('teas', model, store));
    // This application starts Spring before there is any EclipseLink, and keeps it running throughout.
    await server.deploy(
      folderNamed('other', springBundle('other', '<context:annotation-config/>', SPRING_LIBRARY)),
    );
    await server.deploy(folder);
    await server.deploy(folder);
    await server.undeploy('teas');
    await server.deploy(folder);
    expect(printed(server)).toEqual([1, 2, 3].map((count) => `got ${count} woven true`));
    for (const name of ['teas', 'other']) await server.undeploy(name);
    expect(server.installations()).toEqual([]);
  },
);
