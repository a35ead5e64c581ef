/** The published files that each tool is made of, each with its SHA-256. */
import { pinned } from '../maven/fetch';

export const toolPins = {
  /** The distribution is one file that has the resolver and all that reads settings.xml. */
  maven: pinned({
    'org.apache.maven:apache-maven:3.9.16:zip:bin':
      '5af3b743dd8b876b5c45da33b676251e5f1687712644abb4ee519ca56e1d89ce',
  }),
  bnd: pinned({
    'biz.aQute.bnd:biz.aQute.bndlib:7.4.0':
      'b59186cd61c89c6fc1ee6bf84f6565614c616fd49287b5748fd266c36241201e',
    'biz.aQute.bnd:biz.aQute.bnd.util:7.4.0':
      '1736bbc357b445ec5c7317ef2a912f0e3801bcd9a1ffae406458dd0df041b516',
    'org.osgi:osgi.core:8.0.0': '41c24d187f67aaaf4745fab78fd1da66de7f37dd82581dbbbc9ba89645ba0166',
    'org.osgi:org.osgi.service.repository:1.1.0':
      'c5553e95b459529192433486d4c4cc22ff45a2eae4968484f9f717319264a532',
    'org.osgi:org.osgi.util.function:1.2.0':
      '208819c7c71690c15a6bb8b187474e7f9d0147946b680182a62b9f222ae014ec',
    'org.osgi:org.osgi.util.promise:1.3.0':
      '7053c57e7d7d88fec6b90979a3af125e1d2bb847268a328a2f1ed65ad0a4c185',
    'org.slf4j:slf4j-api:2.0.20': '7e1446499b359675d8aabe6af2de86b85e72ae8a2a932c0b40d0e5ba57097439',
  }),
};

export type ToolName = keyof typeof toolPins;
