import { DocumentHelper, OutputFormat, SAXReader, toBytes, toStream } from 'dom4ts/core';
import exercise from './exercise.cjs';

const core = { DocumentHelper, OutputFormat, SAXReader, toBytes, toStream };

export default async () => ({ ...(await exercise.core(core)), ...exercise.parts(core) });
