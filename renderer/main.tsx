import './styles/tokens.css';
import './styles/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { connect } from './connect';

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root');

void connect();
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
