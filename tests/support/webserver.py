"""A web server on the loopback interface, whose path says how it behaves. It prints its port, and
then each request as a line of JSON. Usage: webserver.py [CERTIFICATE KEY]"""

import json
import ssl
import sys
import time
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

calls = Counter()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        headers = {key.lower(): value for key, value in self.headers.items()}
        request = {"method": self.command, "path": self.path, "headers": headers, "body": body}
        sys.stdout.write(json.dumps(request, ensure_ascii=False) + "\n")
        sys.stdout.flush()
        calls[self.path] += 1
        _, behaviour, *rest = self.path.split("/")
        time.sleep({"silent": 600, "slow": 1}.get(behaviour, 0))
        # /503/2 fails twice.
        fails = behaviour.isdigit() and calls[self.path] <= int(rest[0])
        self.send_response(307 if behaviour == "redirect" else int(behaviour) if fails else 200)
        if behaviour == "redirect":
            self.send_header("Location", f"http://localhost:{rest[0]}/ok")
        if behaviour == "429":
            self.send_header("Retry-After", "120")
        self.send_header("Content-Length", "1000000" if behaviour == "endless" else "0")
        self.end_headers()
        self.wfile.flush()
        time.sleep(600 if behaviour == "endless" else 0)

    do_GET = do_POST

    def log_message(self, *_):
        pass


server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
if sys.argv[1:]:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(*sys.argv[1:])
    server.socket = context.wrap_socket(server.socket, server_side=True)
sys.stdout.reconfigure(encoding="utf-8")
print(server.server_port, flush=True)
server.serve_forever()
