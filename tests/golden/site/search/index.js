searchData("index",["ALPHA"]);
