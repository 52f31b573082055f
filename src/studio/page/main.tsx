import { render } from 'preact';
import { App } from './app.js';
import { listen } from './server.js';
import { onShortcut } from './shortcuts.js';
import { language } from './words.js';
import './styles/base.css';
import './styles/frame.css';
import './styles/lists.css';
import './styles/stage.css';
import './styles/forms.css';

document.documentElement.lang = language;
document.addEventListener('keydown', onShortcut);
listen();
render(<App />, document.body);
