import './styles/tokens.css';
import './styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { connect } from './data/connect';
import { listenForCommands } from './shell/commands';

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root');

void connect();
listenForCommands();
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
