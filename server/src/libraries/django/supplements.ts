/** What Django's source, which has no annotations, leaves unsaid. With django-stubs installed none of this is read. */

const PRELUDE = `
import datetime
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from typing import Any, Generic, TypeVar, overload
from typing_extensions import Self
from django import http
from django.db import models
from django.db.models import manager as managers

M = TypeVar("M", covariant=True)
R = TypeVar("R", covariant=True, default=M)
T = TypeVar("T")
`;

const ANYTHING = "*args: Any, **kwargs: Any";

/** Methods that take anything and give `returns`. */
function methods(names: string, returns: string, parameters: string = ANYTHING, keyword = "def"): string {
  const list = ["self", parameters].filter(Boolean).join(", ");
  return names
    .split(" ")
    .map((name) => `    ${keyword} ${name}(${list}) -> ${returns}: ...`)
    .join("\n");
}

/** The same, each with its twin for `await`. */
function withAsync(names: string, returns: string, parameters: string = ANYTHING): string {
  return `${methods(names, returns, parameters)}\n${methods(names.replace(/\w+/g, "a$&"), returns, parameters, "async def")}`;
}

function attributes(names: string, type = "Any"): string {
  return names
    .split(" ")
    .map((name) => `    ${name}: ${type}`)
    .join("\n");
}

const REQUESTS = "get post put patch delete head options trace";

const STUBS: Readonly<Record<string, string>> = {
  "django.db.models.base": `
from django.core import exceptions
from django.db.models import options
class Model:
    DoesNotExist: type[exceptions.ObjectDoesNotExist]
    MultipleObjectsReturned: type[exceptions.MultipleObjectsReturned]
    NotUpdated: type[Exception]
    pk: Any
    _meta: options.Options
    _default_manager: models.Manager[Self]
    _base_manager: models.Manager[Self]`,

  "django.db.models.options": `
class Options:
${attributes("app_label db_table model_name object_name", "str")}
${attributes("model concrete_model proxy_for_model pk auto_field auto_created verbose_name verbose_name_plural")}
${attributes("ordering permissions unique_together get_latest_by order_with_respect_to swappable app_config")}
${methods("get_field", "Any", "field_name: str")}`,

  "django.db.models.query": `
class QuerySet(Generic[M, R]):
    model: type[M]
    query: Any
${methods("all none reverse", "Self", "")}
${methods("filter exclude complex_filter annotate alias extra order_by distinct only defer using", "Self")}
${methods("select_related prefetch_related select_for_update union intersection difference _chain _clone", "Self")}
${methods("__and__ __or__ __xor__", "Self", "other: Any")}
${methods("values", "models.QuerySet[M, dict[str, Any]]")}
${methods("values_list", "models.QuerySet[M, Any]")}
${methods("dates", "models.QuerySet[M, datetime.date]")}
${methods("datetimes", "models.QuerySet[M, datetime.datetime]")}
${withAsync("get earliest latest", "R")}
${withAsync("first last", "R | None", "")}
${withAsync("create", "M", "**kwargs: Any")}
${withAsync("get_or_create update_or_create", "tuple[M, bool]")}
${withAsync("bulk_create", "list[M]")}
${withAsync("in_bulk", "dict[Any, M]")}
${withAsync("aggregate", "dict[str, Any]")}
${withAsync("count", "int", "")}
${withAsync("update", "int", "**kwargs: Any")}
${withAsync("exists", "bool", "")}
${methods("iterator", "Iterator[R]", "chunk_size: int | None = None")}
${methods("aiterator", "AsyncIterator[R]", "chunk_size: int = 2000")}
${methods("__iter__", "Iterator[R]", "")}
${methods("__aiter__", "AsyncIterator[R]", "")}
    @classmethod
    def as_manager(cls) -> models.Manager[M]: ...
    @overload
    def __getitem__(self, k: int) -> R: ...
    @overload
    def __getitem__(self, k: slice) -> Self: ...`,

  "django.db.models.query_utils": `
class Q:
${methods("__and__ __or__ __xor__", "models.Q", "other: Any")}
${methods("__invert__", "models.Q", "")}`,

  "django.db.models.manager": `
class BaseManager(Generic[M]):
    model: type[M]
    name: str
    _db: str | None
    _queryset_class: Any
${methods("get_queryset all", "models.QuerySet[M]", "")}
${methods("db_manager", "Self", "using: str | None = None, hints: Any = None")}
class Manager(managers.BaseManager[M]): ...`,

  "django.db.models.fields.related_descriptors": `
class RelatedManager(models.Manager[M]):
    instance: Any
    field: Any
    core_filters: dict[str, Any]
${withAsync("add remove", "None", "*objs: Any, bulk: bool = True")}
${withAsync("clear", "None", "*, bulk: bool = True")}
${withAsync("set", "None", "objs: Iterable[Any], *, bulk: bool = True, clear: bool = False")}
${methods("__call__", "Any", "*, manager: str")}
class ManyRelatedManager(models.Manager[M]):
${attributes("instance through source_field target_field source_field_name target_field_name prefetch_cache_name")}
${withAsync("add remove", "None", "*objs: M | int | str | uuid.UUID, through_defaults: Any = None")}
${withAsync("clear", "None", "")}
${withAsync("set", "None", "objs: Iterable[Any], *, clear: bool = False, through_defaults: Any = None")}
${methods("__call__", "Any", "*, manager: str")}
import uuid`,

  "django.db.models.enums": `
class Choices:
    label: str
class IntegerChoices:
    value: int
class TextChoices:
    value: str`,

  "django.db.models.fields": `
class Field:
${attributes("name attname column model remote_field related_model verbose_name concrete choices max_length default")}`,

  "django.shortcuts": `
@overload
def get_object_or_404(klass: type[T] | models.QuerySet[Any, T] | managers.BaseManager[T], ${ANYTHING}) -> T: ...
@overload
def get_object_or_404(klass: Any, ${ANYTHING}) -> Any: ...
def get_list_or_404(klass: type[T] | models.QuerySet[Any, T] | managers.BaseManager[T], ${ANYTHING}) -> list[T]: ...`,

  "django.utils.translation": `
def get_language_info(lang_code: Any) -> dict[str, Any]: ...
def gettext_lazy(message: str) -> str: ...
def pgettext_lazy(context: str, message: str) -> str: ...
def ngettext_lazy(singular: str, plural: str, number: int | str | None = None) -> str: ...
def npgettext_lazy(context: str, singular: str, plural: str, number: int | str | None = None) -> str: ...`,

  "django.utils.functional": `
class cached_property(Generic[T]):
    def __init__(self, func: Callable[[Any], T], name: str | None = None) -> None: ...
    @overload
    def __get__(self, instance: None, cls: Any = None) -> Self: ...
    @overload
    def __get__(self, instance: object, cls: Any = None) -> T: ...
def lazy(func: Callable[..., Any], *resultclasses: type) -> Callable[..., Any]: ...`,

  "django.core.mail": "outbox: list[Any]",

  "django.core.management.color": `
class Style:
${methods("ERROR SUCCESS WARNING NOTICE SQL_FIELD SQL_COLTYPE SQL_KEYWORD SQL_TABLE", "str", "text: Any")}
${methods("HTTP_INFO HTTP_SUCCESS HTTP_REDIRECT HTTP_NOT_MODIFIED HTTP_BAD_REQUEST HTTP_NOT_FOUND", "str", "text: Any")}
${methods("HTTP_SERVER_ERROR MIGRATE_HEADING MIGRATE_LABEL ERROR_OUTPUT", "str", "text: Any")}`,

  "django.template.base": `
class Node:
${attributes("origin token")}`,

  "django.http.request": `
from django.contrib.sessions.backends.base import SessionBase
class HttpRequest:
    session: SessionBase
    method: str
    LANGUAGE_CODE: str
    META: dict[str, Any]
    COOKIES: dict[str, str]
${attributes("site content_type content_params current_app urlconf")}
class QueryDict:
${methods("__getitem__", "Any", "key: str")}
${methods("get", "Any", "key: str, default: Any = None")}`,

  "django.views.generic.base": `
class View:
    request: http.HttpRequest
    args: Any
    kwargs: Any
${methods("dispatch", "Any", `request: Any, ${ANYTHING}`)}
class ContextMixin:
${methods("get_context_data", "dict[str, Any]", "**kwargs: Any")}`,

  "django.forms.forms": `
class BaseForm:
    cleaned_data: dict[str, Any]
    fields: dict[str, Any]
    base_fields: dict[str, Any]
    declared_fields: dict[str, Any]
${attributes("data files initial errors media")}`,

  "django.forms.formsets": `
class BaseFormSet:
${attributes("form extra can_order can_delete can_delete_extra min_num max_num absolute_max validate_min validate_max")}`,

  "django.forms.models": `
class BaseModelFormSet:
    model: Any
class BaseInlineFormSet:
    fk: Any
class BaseModelForm:
    instance: Any
    _meta: Any
${methods("save", "Any", "commit: bool = True")}
${methods("save_m2m", "None", "")}`,

  "django.test.client": `
class TestResponse(http.HttpResponse):
${attributes("client context context_data request wsgi_request asgi_request resolver_match templates exc_info")}
${attributes("template_name rendered_content streaming_content data url redirect_chain")}
${methods("json", "Any", "**extra: Any")}
${methods("render", "Self", "")}
class Client:
${methods(`${REQUESTS} request generic`, "TestResponse")}
class AsyncClient:
${methods(`${REQUESTS} request generic`, "TestResponse", ANYTHING, "async def")}`,

  "django.test.testcases": `
from django import test
class SimpleTestCase:
    client: test.Client
    async_client: test.AsyncClient`,

  "rest_framework.request": `
class Request:
${attributes("data auth accepted_renderer accepted_media_type version versioning_scheme parser_context")}
    query_params: http.QueryDict`,

  "rest_framework.views": `
from rest_framework import request as requests
class APIView:
    request: requests.Request
${attributes("format_kwarg headers response")}`,

  "rest_framework.viewsets": `
class ViewSetMixin:
${attributes("action action_map basename detail suffix name description")}`,

  "rest_framework.generics": `
class GenericAPIView:
${attributes("paginator")}
${methods("get_queryset get_object get_serializer_class", "Any", "")}
${methods("get_serializer filter_queryset paginate_queryset", "Any")}`,

  "rest_framework.fields": `
class Field:
${attributes("parent root field_name source source_attrs label default")}
    context: dict[str, Any]`,

  "rest_framework.serializers": `
class BaseSerializer:
${attributes("instance initial_data validated_data data errors")}
${methods("save", "Any", "**kwargs: Any")}
class Serializer:
${attributes("data errors fields _declared_fields Meta")}
${methods("to_representation to_internal_value", "Any")}
class ListSerializer:
${attributes("data errors child")}`,

  "rest_framework.response": `
class Response:
${attributes("data accepted_renderer accepted_media_type renderer_context")}`,

  "rest_framework.test": `
from django.test.client import TestResponse
from rest_framework import test
class APIClient:
${methods(`${REQUESTS} request generic`, "TestResponse")}
${["APITestCase", "APITransactionTestCase", "APISimpleTestCase", "APILiveServerTestCase"].map((name) => `class ${name}:\n    client: test.APIClient`).join("\n")}`,
};

export const SUPPLEMENTS: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(STUBS).map(([module, text]) => [module, `${PRELUDE}${text}\n`]),
);
