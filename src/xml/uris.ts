// The namespaces that several features must recognize.

export const XHTML = 'http://www.w3.org/1999/xhtml';
export const XS = 'http://www.w3.org/2001/XMLSchema';
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSLT = 'http://www.w3.org/1999/XSL/Transform';
export const WSDL_1 = 'http://schemas.xmlsoap.org/wsdl/';
