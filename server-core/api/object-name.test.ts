import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ObjectName } from './object-name';

test.for([
  ['d:b=1,a=2', 'd:a=2,b=1'],
  ['app:type=Web,context=/shop', 'app:context=/shop,type=Web'],
  ['app:name="a:b,c"', 'app:name="a:b,c"'],
  ['d:k="say \\"hi\\"",j=', 'd:j=,k="say \\"hi\\""'],
  ['d:*,a=1', 'd:a=1,*'],
])('%s is %s in canonical form', ([text, canonical]) => {
  expect(ObjectName.parse(text!).canonical).toBe(canonical);
});

test.for([
  '',
  'd',
  'd:',
  'd:k',
  'd:=v',
  'd:k=v,',
  'd:k=a:b',
  'd:k=a"b',
  'd:k="open',
  'd:k="\\x"',
  'd:k=1,k=2',
  'd:k*=v',
  'd:k=a\nb',
])('%j is malformed', (text) => expect(() => ObjectName.parse(text)).toThrow('is not an object name'));

test.for([
  ['*:*', 'd:a=1', true],
  ['d:a=1', 'd:a=1,b=2', false],
  ['d:a=1,*', 'd:b=2,a=1', true],
  ['d?:a=*', 'd2:a=anything', true],
  ['d?:a=*', 'd:a=1', false],
  ['d:a=x*z,*', 'd:a=xyzyz', true],
  ['d:a=x*z,*', 'd:a=xyzy', false],
  ['d:a=*', 'd:a="x,y"', true],
  ['d:a="x*"', 'd:a="x,y"', true],
  ['d:a="x\\*"', 'd:a="xy"', false],
  ['d:a=1', 'd:a="1"', false],
  [`d:a=${'*a'.repeat(40)}b`, `d:a=${'a'.repeat(200)}`, false],
] as const)('%s matching %s is %s', ([pattern, name, matches]) => {
  expect(ObjectName.parse(pattern).matches(ObjectName.parse(name))).toBe(matches);
});

test('any text can be a value, and gives a name of its own that is no pattern', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a,=:"*?\\\n/é ') });
  const property = fc.property(text, text, (one, other) => {
    const [first, second] = [one, other].map((name) =>
      ObjectName.parse(ObjectName.of('d', { name, z: 1 }).toString()),
    );
    expect([first!.isPattern, first!.properties.size, first!.matches(second!)]).toEqual([
      false,
      2,
      one === other,
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
