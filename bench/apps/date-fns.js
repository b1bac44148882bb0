export { format, addDays } from 'date-fns';
export { de } from 'date-fns/locale';
