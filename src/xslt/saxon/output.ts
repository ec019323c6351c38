// saxon-js refuses HTML before version 5 and all but four encodings, which older stylesheets ask for all the time.
import { findEncoding } from '../../encoding/encodings.js';
import type { Attribute, Bytes, Document, Element } from '../../index.js';
import type { Substitutes } from '../../peers/plain-xml.js';
import { XSLT } from '../../xml/uris.js';
import { encodeResult } from '../encode.js';

const ENCODINGS = ['UTF-8', 'UTF-16', 'ISO-8859-1', 'US-ASCII'];
const HTML5_DOCTYPE = /<!DOCTYPE html>\n(?=<html[\s>])/i;
const DECLARED = /^\ufeff?<\?xml [^>]*encoding="([\w-]+)"/;
const IN_META = /<head[^>]*>\s*<meta http-equiv="Content-Type" content="[^"]*charset=([\w-]+)"/i;

/** What one stylesheet asks of its output, and how to get as near to that as saxon-js can. */
export class Output {
  private readonly htmlVersions = new Set<'old' | 'current'>();
  private encoding: string | undefined;

  /** The changes that saxon-js needs in a module. The main one comes first, as its settings count for most. */
  adapt(module: Document): Substitutes {
    const substitutes: Substitutes = new Map();
    const path = '/*/xsl:output | //xsl:result-document';
    for (const element of module.selectElements(path, { namespaces: { xsl: XSLT } })) {
      for (const version of this.refusedVersions(element)) substitutes.set(version, null);
      const attribute = element.attribute('encoding');
      const name = attribute && findEncoding(attribute.getValue())?.name;
      // XSLT lets a processor that lacks an encoding write UTF-8. The result then declares that.
      const usable = ENCODINGS.find((each) => each === name) ?? 'UTF-8';
      const isFixed = attribute !== null && !attribute.getValue().includes('{');
      if (isFixed && attribute.getValue().toUpperCase() !== usable) substitutes.set(attribute, usable);
      if (isFixed && element.getName() === 'output' && element.attribute('name') === null)
        this.encoding ??= name ?? usable;
    }
    return substitutes;
  }

  /** Only HTML5 gets a DOCTYPE that nobody asked for. */
  finish(result: string): string {
    const isOld = this.htmlVersions.has('old') && !this.htmlVersions.has('current');
    return isOld ? result.replace(HTML5_DOCTYPE, '') : result;
  }

  encode(result: string): Bytes {
    const declared = (DECLARED.exec(result) ?? IN_META.exec(result))?.[1];
    const encoding = findEncoding(declared ?? this.encoding ?? 'UTF-8') ?? findEncoding('UTF-8')!;
    return encodeResult(result, encoding);
  }

  /** Without them, saxon-js writes XML 1.0 or HTML5. */
  private refusedVersions(element: Element): Attribute[] {
    const method = methodOf(element);
    const names = ['html-version', element.getName() === 'output' ? 'version' : 'output-version'];
    return names.flatMap((name) => {
      const attribute = element.attribute(name);
      const version = parseFloat(attribute?.getValue() ?? '');
      if (attribute === null || Number.isNaN(version)) return [];
      const isHtml = name === 'html-version' || method === 'html' || (method === undefined && version >= 2);
      if (isHtml) this.htmlVersions.add(version < 5 ? 'old' : 'current');
      const isAccepted = name === 'html-version' ? version === 5 : !isHtml && version === 1.1;
      return isAccepted ? [] : attribute;
    });
  }
}

function methodOf(element: Element): string | undefined {
  return element.attributeValue('method')?.trim();
}
