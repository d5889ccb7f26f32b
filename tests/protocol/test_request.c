#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "protocol/base64.h"
#include "protocol/encode.h"
#include "protocol/reply.h"
#include "tests/support/quotes.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

static int decode(struct request *request, const char *message, struct problem *problem)
{
	int err = request_parse(request, double_quoted(message).text, problem);
	const struct command *command;

	if (err == 0)
		err = request_decode(request, problem);
	for (size_t i = 0; i < request->count && err == 0; i++)
		err = request_command(request, i, &command, problem);
	return err;
}

/* A request, and how it is written once it has been understood; NULL if that is the same. */
static const struct {
	const char *sent, *understood;
} accepted[] = {
	{ "{'cmd':'print','text':'é\\n'}", NULL },
	{ "{'cmd':'write','screen':'s','row':1,'text':'a','col':0,'align':'right','blink':true}",
	  NULL },
	{ "{'cmd':'polygon','points':[[0,1],[-2,3]],'closed':false}", NULL },
	{ "{'cmd':'glyph','char':'x','rows':['#.','.#']}", NULL },
	{ "{'cmd':'image','data':'AAEC/w==','format':'raw','w':8,'h':4}", NULL },
	{ "{'cmd':'widget','name':'g','value':[0.1,0.30000000000000004],'min':-1e+15}", NULL },
	{ "{'cmd':'set','values':{'a':'1','b':'x'}}", NULL },
	{ "{'text':21.50,'cmd':'print'}", "{'cmd':'print','text':'21.50'}" },
	{ "{'cmd':'print','text':12345678901234567890}",
	  "{'cmd':'print','text':'12345678901234567890'}" },
	{ "{'cmd':'pixel','x':'10','y':'-3'}", "{'cmd':'pixel','x':10,'y':-3}" },
	{ "{'cmd':'pixel','x':1.0,'y':2e1}", "{'cmd':'pixel','x':1,'y':20}" },
	{ "{'cmd':'text','text':'a','align':'centre'}",
	  "{'cmd':'text','text':'a','align':'center'}" },
	{ "{'cmd':'image','data':'data:image/png;base64,AAEC\\n_w'}",
	  "{'cmd':'image','data':'AAEC/w=='}" },
	{ "{'token':'secret'}", "{'cmd':'ping'}" },
	{ "{'token':'secret','id':1,'quiet':true}", "{'cmd':'ping'}" },
};

START_TEST(a_request_is_understood)
{
	const char *expected =
		accepted[_i].understood ? accepted[_i].understood : accepted[_i].sent;
	struct quoted wanted = double_quoted(expected);
	struct problem problem = { 0 };
	struct request request;
	char *line;

	ck_assert_msg(decode(&request, accepted[_i].sent, &problem) == 0, "%s", problem.message);
	line = encode_command(request.commands);
	ck_assert_str_eq(line, wanted.text);
	free(line);
	request_release(&request);
}
END_TEST

/* A request, and something that the line of its error must hold. */
static const struct {
	const char *sent, *part;
} refused[] = {
	{ "{'cmd':'rect','x':0,'y':0,'w':'wide','h':8,'id':7}",
	  "{'ok':false,'id':7,'error':{'code':'bad_field','field':'w','message':'w is \\'wide\\'; "
	  "expected a whole number from 0 to 4096'}}" },
	{ "{'cmd':'prnit'}", "unknown_command" },
	{ "{'cmd':'prnit'}", "did you mean \\'print\\'" },
	{ "{'cmd':'print','txet':'a'}", "did you mean \\'text\\'" },
	{ "{'cmd':'print','TEXT':'a'}", "did you mean \\'text\\'" },
	{ "{'command':'ping'}", "did you mean \\'cmd\\'" },
	{ "{}", "bad_request" },
	{ "{'cmd':7}", "bad_request" },
	{ "{'cmd':'print'}", "'field':'text'" },
	{ "{'cmd':'print','text':null}", "text is null" },
	{ "{'cmd':'print','text':'a','text':'b'}", "duplicate key" },
	{ "{'cmd':'set','values':{'a':1,'a':2}}", "duplicate key" },
	{ "{'cmd':'print','text':'\\ud800'}", "surrogate" },
	{ "{'cmd':'pixel','x':1.5,'y':0}", "x is 1.5" },
	{ "{'cmd':'pixel','x':4294967297,'y':0}", "x is 4294967297" },
	{ "{'cmd':'pixel','x':1e999,'y':0}", "x is 1e999" },
	{ "{'cmd':'pixel','x':'0x10','y':0}", "'field':'x'" },
	{ "{'cmd':'pixel','x':0,'y':0,'color':'red'}", "invert" },
	{ "{'cmd':'polygon','points':[[1,2],[3]]}", "'field':'points'" },
	{ "{'cmd':'image','data':'no*way'}", "base64" },
	{ "{'cmd':'ping','screen':''}", "'field':'screen'" },
	{ "{'cmd':'ping','id':1.5}", "'field':'id'" },
	{ "{'cmd':'nope','id':18446744073709551615}", "'id':18446744073709551615," },
	{ "[{'cmd':'ping'},{'cmd':'nope','id':'b'}]", "'id':'b'" },
	{ "[{'cmd':'ping'},7]", "not 7" },
	{ "[[{'cmd':'ping'}]]", "do not nest" },
	{ "[{'cmd':'batch','commands':[]}]", "do not nest" },
	{ "[{'cmd':'subscribe'}]", "subscribe" },
	{ "{'cmd':'batch','commands':[],'commands':[]}", "duplicate key" },
	{ "{'cmd':'batch','commands':{}}", "'field':'commands'" },
	{ "{'cmd':'ping','commands':[]}", "no field" },
};

START_TEST(a_refusal_names_its_cause)
{
	struct problem problem;
	struct request request;
	char *line;

	ck_assert_int_lt(decode(&request, refused[_i].sent, &problem), 0);
	line = reply_failure(&request, &problem);
	ck_assert_msg(strstr(line, double_quoted(refused[_i].part).text), "%s", line);
	free(line);
	request_release(&request);
}
END_TEST

#define ITEMS                                                                                      \
	"[{'cmd':'print','text':'],{\\':\\\\'},{'cmd':'polygon','screen':'b','points':[[1,2]],'"   \
	"quiet':true}]"

static const char *const batches[] = {
	"{'cmd':'batch','screen':'a','commands':" ITEMS "}",
	"{'commands':" ITEMS ",'screen':'a','cmd':'batch'}",
	"{'id':'commands','cmd':'batch','\\u0063ommands':" ITEMS ",'screen':'a'}",
};

START_TEST(a_batch_gives_its_requests_in_any_order_and_lends_them_its_screen)
{
	const struct command *command;
	struct problem problem;
	struct request request;

	ck_assert_int_eq(decode(&request, batches[_i], &problem), 0);
	ck_assert(request.count == 2 && !request.quiet);
	ck_assert_int_eq(request_command(&request, 1, &command, &problem), 0);
	ck_assert_str_eq(command->screen_name, "b");
	ck_assert_int_eq(request_command(&request, 0, &command, &problem), 0);
	ck_assert_str_eq(command->screen_name, "a");
	ck_assert_str_eq(command->print.text, "],{\":\\");
	request_release(&request);
}
END_TEST

START_TEST(base64_returns_what_it_was_given)
{
	struct random random = { 1 };
	uint8_t bytes[64], decoded[128];

	for (size_t size = 0; size < sizeof(bytes); size++) {
		size_t bad_offset;
		char *text = base64_encode(bytes, size);

		ck_assert_int_eq(base64_decode(text, decoded, &bad_offset), size);
		ck_assert_mem_eq(decoded, bytes, size);
		free(text);
		bytes[size] = random_next(&random);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("request", &tests);

	tcase_add_loop_test(tests, a_request_is_understood, 0, ARRAY_SIZE(accepted));
	tcase_add_loop_test(tests, a_refusal_names_its_cause, 0, ARRAY_SIZE(refused));
	tcase_add_loop_test(tests,
			    a_batch_gives_its_requests_in_any_order_and_lends_them_its_screen, 0,
			    ARRAY_SIZE(batches));
	tcase_add_test(tests, base64_returns_what_it_was_given);
	return suite;
}
