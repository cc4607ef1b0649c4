"""An LMS on loopback. Its side of LTI is lti1p3platform's, which shares no code with ours."""

import json
import threading
from contextlib import contextmanager
from functools import cache
from urllib.parse import parse_qsl, urlsplit

from flask import Flask, render_template_string, request
from jwcrypto.jwk import JWK
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService
from werkzeug.serving import WSGIRequestHandler, make_server

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
CLIENT_ID = "sample-client"
_PAGE = 2
_FORM = """<form method="post" action="{{ launch_url }}">
<input type="hidden" name="id_token" value="{{ id_token }}">
<input type="hidden" name="state" value="{{ state }}">
</form><script>document.forms[0].submit()</script>"""


def person(user_id, name="", number="", email="", role="Learner", **more):
    details = {"name": name, "email": email, "lis_person_sourcedid": number}
    return {"user_id": user_id, "roles": [ROLE + role], **details, **more}


TEACHER = person("teacher", "Sample Teacher", role="Instructor")


@cache
def key_pair(owner):
    key = JWK.generate(kty="RSA", size=2048)
    return key.export_to_pem(private_key=True, password=None).decode(), key.export_to_pem().decode()


@cache
def _loaded(private_key):
    return JWK.from_pem(private_key.encode()).get_op_key("sign")


class _Registration(Registration):
    """The library would parse the private key twice a launch, which is slow."""

    def get_platform_private_key(self):
        return _loaded(self._platform_private_key)

    def get_kid(self):
        return self.get_jwks()[0]["kid"]


class _Silent(WSGIRequestHandler):
    def log(self, *arguments):
        pass


@contextmanager
def listening(app):
    server = make_server("127.0.0.1", 0, app, threaded=True, request_handler=_Silent)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        server.server_close()


class _Request(Request):
    def build_metadata(self, given):
        if isinstance(given, dict):
            return {"get_data": given}
        query = {key: int(value) for key, value in given.args.items()}
        body = given.get_json(force=True, silent=True)
        return {"method": given.method, "get_data": query, "headers": given.headers, "json": body}


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


class _Grades(AssignmentsGradesService):
    find_lineitems = find_lineitem = get_results = None
    create_lineitem = update_lineitem = delete_lineitem = None

    def update_score(self, line_item_id, score):
        lms = self.platform_config
        if score["userId"] in lms.refused_users:
            return UpdateScoreStatus.NOTAPPLIED
        lms.scores.append({"column": line_item_id, **score})
        lms.has_a_score.set()
        return UpdateScoreStatus.SUCCESS


class _Roster(NamesRoleProvisioningService):
    def get_member_data_page(self, page=1, limit=None):
        members = self.platform_config.members
        content = members[(page - 1) * limit : page * limit]
        return {"content": content, "has_next": page * limit < len(members)}

    def get_context_by_id(self):
        return Context("fluids", "FL", "Sample course")


class Lms(LTI1P3PlatformConfAbstract):
    """While `outage` is an HTTP status, the grade service answers with that."""

    def init_platform_config(self):
        self.members, self.scores, self.chosen, self.requests = [], [], [], []
        self.outage, self.refused_users, self.description = None, set(), None
        self._launches, self.has_a_score = [], threading.Event()
        self._registration = _Registration().set_client_id(CLIENT_ID).set_deployment_id("1")
        self.use_key("lms")
        self.app = _app(self)

    def get_registration_by_params(self):
        return self._registration

    def use_key(self, owner):
        private, public = key_pair(owner)
        self._registration.set_platform_private_key(private).set_platform_public_key(public)

    def add_tool(self, url, tool_url, keyset=None):
        self.url, launch = url, f"{tool_url}/lti/launch"
        self._registration.set_iss(url).set_oidc_login_url(f"{tool_url}/lti/login")
        self._registration.set_launch_url(launch).set_deeplink_launch_url(launch)
        self._registration.set_tool_key_set_url(f"{tool_url}/lti/keys").set_tool_key_set(keyset)

    def login_url(self, user, course="fluids", assignment="", activity="a1", choosing=False):
        """Where the LMS sends a browser when `user` opens an activity."""
        self._launches.append((user, course, assignment, activity, choosing))
        login = _Login(None, self)
        login.set_lti_message_hint(str(len(self._launches) - 1))
        return login.initiate_login(user["user_id"])

    def answer(self, address, lifetime=300, **claims):
        """The launch for the tool's request at `address`, with `claims` put in last."""
        query = dict(parse_qsl(urlsplit(address).query))
        user, course, assignment, activity, choosing = self._launches[
            int(query["lti_message_hint"])
        ]
        assert query["login_hint"] == user["user_id"]
        launch = _Launch(_Request(query), self).set_id_token_expiration(lifetime)
        launch.set_user_data(user["user_id"], user["roles"], user["name"], user["email"])
        launch.set_launch_context_claim(course, context_title=f"Sample course in {course}")
        launch.set_nrps(f"{self.url}/members?limit={_PAGE}")
        launch.set_extra_claims({LTI + "lis": {"person_sourcedid": user["lis_person_sourcedid"]}})
        if choosing:
            launch.set_dl(f"{self.url}/chosen", extra_data="sample-data")
        else:
            launch.set_resource_link_claim(activity, title=f"Activity {activity}")
            launch.set_ags(f"{self.url}/columns", f"{self.url}/columns/{course}-{activity}?type=2")
            launch.set_custom_parameters_claim({"assignment": assignment} if assignment else {})
        launch.set_extra_claims(claims)
        return launch.lti_launch()

    def gradebook(self, column="fluids-a1"):
        return {
            score["userId"]: score.get("scoreGiven")
            for score in self.scores
            if score["column"] == column
        }


def _app(lms):
    app = Flask(__name__)
    app.before_request(lambda: lms.requests.append(request.path))
    app.add_url_rule("/mod/lti/certs.php", "keys", lms.get_jwks)

    @app.get("/course")
    def course():
        return '<title>LMS</title><iframe width="100%" height="760"></iframe>'

    @app.get("/mod/lti/auth.php")
    def authenticate():
        return render_template_string(_FORM, **lms.answer(request.url))

    @app.post("/mod/lti/token.php")
    def token():
        return lms.get_access_token(request.form)

    @app.post("/chosen")
    def chosen():
        lms.chosen += lms.validate_deeplinking_resp(request.form)
        return "The activity was added."

    @app.post("/columns/<column>/scores")
    def scores(column):
        assert request.content_type == "application/vnd.ims.lis.v1.score+json"
        if lms.outage:
            return "", lms.outage
        service = _Grades(_Request(request), lms, f"{lms.url}/columns")
        return "", service.handle_resp(service.handle_update_score, line_item_id=column).code

    @app.get("/members")
    def members():
        service = _Roster(_Request(request), lms, f"{lms.url}/members")
        page = service.handle_resp(service.handle_get_members).result
        return page, {"Link": generate_next_link(page["next"])} if "next" in page else {}

    # The library has no dynamic registration, so these two answer as Moodle does.
    @app.get("/configuration")
    def configuration():
        pages = {"authorization": "auth", "token": "token", "registration": "register"}
        urls = {f"{name}_endpoint": f"{lms.url}/mod/lti/{p}.php" for name, p in pages.items()}
        return urls | {"issuer": lms.url, "jwks_uri": f"{lms.url}/mod/lti/certs.php"}

    @app.post("/mod/lti/register.php")
    def register():
        if request.headers.get("Authorization") != "Bearer sample-token":
            return "", 401
        lms.description = json.loads(request.data)
        tool = "https://purl.imsglobal.org/spec/lti-tool-configuration"
        return {"client_id": CLIENT_ID, tool: {"deployment_id": "1"}}

    return app
