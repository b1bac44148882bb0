export { of, map } from 'rxjs';
export { pipe } from 'ramda';
export { LitElement } from 'lit';
export { z } from 'zod';
export { createApp } from 'vue';
export { h } from 'preact';
export { default as axios } from 'axios';
