/** Small projects of the common frameworks, as they are in a fresh checkout. */
import type { Files } from '../../support/files';
import { project } from './projects';

/** The date pins the packages that the named ones bring with them. */
const pinned = (manifest: object, files: Files): Files =>
  project(manifest, { '.npmrc': 'before=2026-12-24\n', ...files });

const REACT = { react: '19.3.1', 'react-dom': '19.3.1' };
const TYPESCRIPT = { typescript: '5.9.3', '@types/node': '20.19.43' };

export const viteApp = pinned(
  {
    type: 'module',
    scripts: { dev: 'vite', build: 'vite build', preview: 'vite preview' },
    dependencies: { ...REACT, 'react-router': '7.18.8' },
    devDependencies: { vite: '7.3.8' },
  },
  {
    'index.html':
      '<!doctype html><title>Tea</title><div id="root"></div><script type="module" src="/src/main.jsx"></script>',
    'src/main.jsx': `import React from 'react';
      import { createRoot } from 'react-dom/client';
      import { BrowserRouter, Link, Route, Routes, useParams } from 'react-router';
      const Tea = () => <h1>Tea {useParams().name}</h1>;
      createRoot(document.getElementById('root')).render(
        <BrowserRouter><Routes>
          <Route path="/" element={<Link to="/teas/assam">Assam</Link>} />
          <Route path="/teas/:name" element={<Tea />} />
        </Routes></BrowserRouter>);`,
  },
);

export const nextApp = pinned(
  {
    scripts: { dev: 'next dev', build: 'next build', start: 'next start' },
    dependencies: { ...REACT, next: '16.5.3' },
  },
  {
    'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
    'app/page.js': `'use client';
      import { useEffect, useState } from 'react';
      export default function Page() {
        const [cups, setCups] = useState();
        useEffect(() => setCups(0), []);
        return cups === undefined ? null : <button onClick={() => setCups(cups + 1)}>{cups} cups</button>;
      }`,
  },
);

export const nestApp = pinned(
  {
    scripts: { build: 'nest build', start: 'nest start', 'start:prod': 'node dist/main' },
    dependencies: {
      '@nestjs/common': '11.2.14',
      '@nestjs/core': '11.2.14',
      '@nestjs/platform-express': '11.2.14',
      'reflect-metadata': '0.2.2',
      rxjs: '7.8.2',
    },
    devDependencies: { ...TYPESCRIPT, '@nestjs/cli': '11.0.24' },
  },
  {
    'nest-cli.json': '{ "sourceRoot": "src", "compilerOptions": { "deleteOutDir": true } }',
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        module: 'nodenext',
        target: 'es2023',
        outDir: 'dist',
        experimentalDecorators: true,
        skipLibCheck: true,
      },
    }),
    'src/main.ts': `import { Controller, Get, Module } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      @Controller() class Teas { @Get('teas') list() { return ['assam']; } }
      @Module({ controllers: [Teas] }) class App {}
      NestFactory.create(App).then((app) => app.listen(process.env.PORT ?? 3000));`,
  },
);

export const svelteKitApp = pinned(
  {
    type: 'module',
    scripts: { dev: 'vite dev', build: 'vite build', prepare: 'svelte-kit sync' },
    devDependencies: {
      '@sveltejs/adapter-node': '5.5.8',
      '@sveltejs/kit': '2.70.4',
      '@sveltejs/vite-plugin-svelte': '6.2.4',
      svelte: '5.63.0',
      vite: '7.3.8',
    },
  },
  {
    'svelte.config.js':
      "import adapter from '@sveltejs/adapter-node'; export default { kit: { adapter: adapter() } };",
    'vite.config.js':
      "import { sveltekit } from '@sveltejs/kit/vite'; export default { plugins: [sveltekit()] };",
    'src/app.html':
      '<!doctype html><html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
    'src/routes/+page.server.js':
      "export const actions = { default: async ({ request }) => ({ tea: (await request.formData()).get('tea') }) };",
    'src/routes/+page.svelte': `<script>let { form } = $props();</script>
      <form method="POST"><input name="tea" /><button>Order</button></form>
      {#if form}<h1>One {form.tea}</h1>{/if}`,
  },
);

export function expressSource(answer: string) {
  return {
    'src/server.ts': `import express from 'express';
      const answer: string = ${answer};
      express().get('/', (_request, response) => { response.send(answer); }).listen(process.env.PORT ?? 3000);`,
  };
}

export const typeScriptApp = pinned(
  {
    scripts: { build: 'tsc', start: 'node dist/server.js' },
    dependencies: { express: '5.3.0' },
    devDependencies: { ...TYPESCRIPT, '@types/express': '5.0.6' },
  },
  {
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        module: 'nodenext',
        outDir: 'dist',
        strict: true,
        incremental: true,
        skipLibCheck: true,
      },
    }),
    ...expressSource("'assam'"),
  },
);
