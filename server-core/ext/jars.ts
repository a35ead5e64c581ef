/** The jars of `ext`, by Maven artifact: the coordinates and the SHA-256 of each. */
export const JARS = {
  'spring-core': [
    'org.springframework:spring-core:3.2.18.RELEASE',
    '5c7ab868509a6b1214ebe557bfcf489cfac6e1ae4c4a39181b0fe66621fbe32e',
  ],
  'spring-beans': [
    'org.springframework:spring-beans:3.2.18.RELEASE',
    '3ca7e8e3a2a053229fef927a315f038ee94a79368c396e50727eeedce9aef2c9',
  ],
  'spring-aop': [
    'org.springframework:spring-aop:3.2.18.RELEASE',
    'e8ecaea84ec5b6436b8b2562687bee81530ebb5224df816b78d658d3ceb8f2e5',
  ],
  'spring-expression': [
    'org.springframework:spring-expression:3.2.18.RELEASE',
    'cde7eda6cc2270ab726f963aeb546c3f4db76746c661c247fbfb5d2a4d2f4411',
  ],
  'spring-context': [
    'org.springframework:spring-context:3.2.18.RELEASE',
    '41f1e205169af8a7e8e8581ede75ddb01b0bf6f29359ced7fe77bd26e01c4e1b',
  ],
  'spring-context-support': [
    'org.springframework:spring-context-support:3.2.18.RELEASE',
    'a5645bbc23d35d20641bdff73829306453b13fff74a5969f72eebf493ef39b5c',
  ],
  'spring-tx': [
    'org.springframework:spring-tx:3.2.18.RELEASE',
    '3663fdd44cdc0086db0174400feaad6d8b37d664f1bb822604c5345113aa251c',
  ],
  'spring-jdbc': [
    'org.springframework:spring-jdbc:3.2.18.RELEASE',
    '67a62ad92532d5c9794c9d0ac74b39e4b5d73a922d17be03364a36f94eab2a55',
  ],
  'spring-orm': [
    'org.springframework:spring-orm:3.2.18.RELEASE',
    '17d7e406fcf8f0ed172351fa126ced9dee60398371d697b05f8d154accda5169',
  ],
  'spring-oxm': [
    'org.springframework:spring-oxm:3.2.18.RELEASE',
    'ad6831879bc6bbb7ccf3a3677fb09fac323060d2d24596a3d931c155801521b1',
  ],
  'spring-jms': [
    'org.springframework:spring-jms:3.2.18.RELEASE',
    '84292e4a29526860ae3d28c3443490f8dc10ba825753fd95cc965cab3ed5871e',
  ],
  'spring-web': [
    'org.springframework:spring-web:3.2.18.RELEASE',
    '0aa220d3703eaf6eff670423978566a2af506fb9ea8bb728fa05bb16bdc74e9c',
  ],
  'spring-webmvc': [
    'org.springframework:spring-webmvc:3.2.18.RELEASE',
    'effcce98fd4e9fa95c9a53e49db801f1e2d011ee6dcbb7a7eb1a3ca3bcb2cfd5',
  ],
  'spring-aspects': [
    'org.springframework:spring-aspects:3.2.18.RELEASE',
    '4e01023c33a40401f331faa95af64fdddef2c6e8aa1686c8f21b385aa32f818c',
  ],
  'spring-osgi-io': [
    'org.springframework.osgi:spring-osgi-io:1.2.1',
    'af6bc7f2839061c7f1b6330b03faf6adc6e04972f3c6e4a4444bada0965b9870',
  ],
  'spring-osgi-core': [
    'org.springframework.osgi:spring-osgi-core:1.2.1',
    'edb83c342c00b4f38475cf9ac41649852c9b13df1985d33156a21de757e8a949',
  ],
  'spring-osgi-extender': [
    'org.springframework.osgi:spring-osgi-extender:1.2.1',
    '32ad369c6215e6dcf29857425bbc727f94b859a4775a81cac000d08be688cd41',
  ],
  'spring-osgi-web': [
    'org.springframework.osgi:spring-osgi-web:1.2.1',
    '5453efc085b9cd5054a477caf1515ec377907386b6fcfcdc75dedfb26eef0b66',
  ],
  aopalliance: [
    'aopalliance:aopalliance:1.0',
    '0addec670fedcd3f113c5c8091d783280d23f75e3acb841b61a9cdb079376a08',
  ],
  aspectjweaver: [
    'org.aspectj:aspectjweaver:1.9.20.1',
    'ca4d10891b851c62bff65c6cf9a7ef870f51584253399060d300041083afbb99',
  ],
  'jcl-over-slf4j': [
    'org.slf4j:jcl-over-slf4j:2.0.17',
    'affd06771589ebfe454bb11315a4f466ecaa135b95f3e7939534cf1d2fd7064c',
  ],
  'log4j-over-slf4j': [
    'org.slf4j:log4j-over-slf4j:2.0.17',
    'cbf30eaf95357ab7babf9be123da9cc702f0fe83b23392b7a62589d60b5862d1',
  ],
  jstl: ['javax.servlet:jstl:1.1.2', '11625cc4f64165de32eba059e310a7b7caf89dfa3e4c34432a222833320d9208'],
  standard: ['taglibs:standard:1.1.2', '2c0048ab3ce75a202f692b159d6aa0a68edce3e4e4c5123a3359a38b29faa6b1'],
  'javax.mail': [
    'com.sun.mail:javax.mail:1.5.6',
    '40ca806a724848616d88461ea565bc597d92b8a90ba426ab92e4c471552dd097',
  ],
  activation: [
    'javax.activation:activation:1.1.1',
    'ae475120e9fcd99b4b00b38329bd61cdc5eb754eee03fe66c01f50e137724f99',
  ],
  'javax.inject': [
    'javax.inject:javax.inject:1',
    '91c77044a50c481636c32d916fd89c9118a72195390452c81065080f957de7ff',
  ],
  'javax.persistence-api': [
    'javax.persistence:javax.persistence-api:2.2',
    '5578b71b37999a5eaed3fea0d14aa61c60c6ec6328256f2b63472f336318baf4',
  ],
  'geronimo-jta_1.1_spec': [
    'org.apache.geronimo.specs:geronimo-jta_1.1_spec:1.1.1',
    '3a0c3c1bbc2efe8383969574922791959670ef547d6c897496915617025c3023',
  ],
  'geronimo-jms_1.1_spec': [
    'org.apache.geronimo.specs:geronimo-jms_1.1_spec:1.1.1',
    '18d9ff7b9066aa99cf89843f5055d2fe58b1abe4346ee9df0daf4ac18ca232d7',
  ],
  'geronimo-ejb_3.0_spec': [
    'org.apache.geronimo.specs:geronimo-ejb_3.0_spec:1.0.1',
    '01149629423968bac94bc2ca71e90cdf45456e5846d77a8fd67f4b86bac2e78d',
  ],
  'org.apache.felix.configadmin': [
    'org.apache.felix:org.apache.felix.configadmin:1.9.26',
    '53868a581938969506e208fe096b0d359240ae358f14f979b3f573aef30af094',
  ],
  'org.apache.felix.scr': [
    'org.apache.felix:org.apache.felix.scr:2.2.12',
    'c35bdaa7e366cf7f8806305105890e2731f29d173e593e441f401cfbf1017696',
  ],
  'org.osgi.service.component': [
    'org.osgi:org.osgi.service.component:1.5.1',
    '0653852deab5c6f6e9c84e3aa8f72e72b9ce7dfaf7a6431f3d80f6f9d7a433ad',
  ],
  'org.osgi.util.promise': [
    'org.osgi:org.osgi.util.promise:1.3.0',
    '7053c57e7d7d88fec6b90979a3af125e1d2bb847268a328a2f1ed65ad0a4c185',
  ],
  'org.osgi.util.function': [
    'org.osgi:org.osgi.util.function:1.2.0',
    '208819c7c71690c15a6bb8b187474e7f9d0147946b680182a62b9f222ae014ec',
  ],
  'org.apache.aries.blueprint.api': [
    'org.apache.aries.blueprint:org.apache.aries.blueprint.api:1.0.1',
    'e4f28ef73a77494757561a1bef3ad7a74f2f247174c7946ba217948ba4776d8a',
  ],
  'org.apache.aries.blueprint.core': [
    'org.apache.aries.blueprint:org.apache.aries.blueprint.core:1.10.3',
    '73162744e2f63dfb32a1938110c5d186645ec90fcd05dbc57b4a31c1b7e1bcd5',
  ],
  'org.apache.aries.blueprint.cm': [
    'org.apache.aries.blueprint:org.apache.aries.blueprint.cm:1.3.2',
    '08e1fdde385fe384792760bedc7a6d451728aa1d28979628441ef1bf7662b59a',
  ],
  'org.apache.aries.proxy': [
    'org.apache.aries.proxy:org.apache.aries.proxy:1.1.14',
    '8a29527c929258e6921db66a7852ddfefcf7725e20a18eb8f11e40acfb83d173',
  ],
} as const;
