export { Button, Dialog, TextField } from '@mui/material';
export { createRoot } from 'react-dom/client';
