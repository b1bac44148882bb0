import Ajv from 'ajv';
import axios from 'axios';
import express from 'express';
import jwt from 'jsonwebtoken';
import { MongoClient } from 'mongodb';
import nodemailer from 'nodemailer';
import pg from 'pg';
import winston from 'winston';

const log = winston.createLogger({ transports: [new winston.transports.Console()] });
const isOrder = new Ajv().compile({ type: 'object', required: ['sku', 'email'] });

export function createService({ secret, postgres, mongo, smtp, warehouse }) {
  const orders = new pg.Pool({ connectionString: postgres });
  const catalogue = new MongoClient(mongo).db().collection('products');
  const mail = nodemailer.createTransport(smtp);
  return express()
    .use(express.json())
    .post('/orders', async ({ body, headers }, response) => {
      const { sub } = jwt.verify(headers.authorization, secret);
      if (!isOrder(body)) return response.status(400).json(isOrder.errors);
      const product = await catalogue.findOne({ sku: String(body.sku) });
      await orders.query('insert into orders values ($1, $2)', [sub, product.sku]);
      await axios.post(warehouse, product);
      await mail.sendMail({ to: body.email, text: `You have ordered ${product.name}.` });
      log.info('ordered', { sku: product.sku });
      return response.sendStatus(201);
    });
}
